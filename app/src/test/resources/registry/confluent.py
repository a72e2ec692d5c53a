"""Confluent's own serializer, for RegistryIT: confluent.py REGISTRY write|read SCHEMA FILE...

`write` registers a variant of the telemetry's schema, and writes a frame of each vehicle to
VEHICLE.bin. `read` registers a schema, re-frames a value of ours for it, and prints its vehicle.
"""
import json
import sys
from pathlib import Path

import avro.schema
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

url, job, schema_file, *names = sys.argv[1:]
registry = CachedSchemaRegistryClient({"url": url})
serializer = MessageSerializer(registry)
schema = json.loads(Path(schema_file).read_text(encoding="utf-8"))

if job == "read":
    schema_id = registry.register("decisions-value", avro.schema.parse(json.dumps(schema)))
    value = Path(names[0]).read_bytes()
    print(serializer.decode_message(b"\0" + schema_id.to_bytes(4, "big") + value[10:])["vehicle_id"])
    sys.exit()

# A team's own: another namespace and order, a field more, two less, and floats for the demand.
fields = {field["name"]: field for field in reversed(schema["fields"])}
del fields["format_version"], fields["release"]
fields["demand_a"]["type"] = {"type": "array", "items": "float"}
fields["trip_start"]["type"] = "long"
fields["driver"] = {"name": "driver", "type": ["null", "string"], "default": None}
for vehicle in names:
    kept = [field for field in fields.values() if vehicle != "incompatible" or field["name"] != "state"]
    own = avro.schema.parse(json.dumps(schema | {"namespace": "com.example", "fields": kept}))
    frame = {
        "vehicle_id": vehicle, "trip_id": "framed", "trip_start": 1_700_000_000_000, "first_sequence": 0,
        "plant_id": "fuel-cell-air-path", "plant_hash": "407b130c13f437b2", "driver": "someone",
        "time_s": [0.01 * i for i in range(10)],
        "state": [[value] * 10 for value in [147844.0, 5968.1, 157274.6, -0.02423]],
        "previous_a": [125.0] * 10, "demand_a": [200.5] * 10, "applied_a": [],
    }
    frame = {field["name"]: frame[field["name"]] for field in kept}
    Path(vehicle + ".bin").write_bytes(serializer.encode_record_with_schema(vehicle, own, frame))
