#!/usr/bin/env python3
"""Sends one frame of telemetry to fleetgov: send_telemetry.py HOST:PORT VEHICLE_ID

Needs the packages avro and confluent-kafka.
"""
import io
import sys
import uuid
from datetime import datetime, timezone
from pathlib import Path

import avro.io
import avro.schema
from confluent_kafka import Producer

SCHEMA_FILE = Path(__file__).resolve().parent.parent / "schemas/src/main/avro/TelemetryFrame.avsc"
SCHEMA = avro.schema.parse(SCHEMA_FILE.read_text(encoding="utf-8"))

# Avro's marker for a single object, then the schema's CRC-64-AVRO fingerprint, little-endian.
HEADER = bytes.fromhex("c301" "dd2f860f6a1ab6bd")


def encode(frame):
    value = io.BytesIO()
    value.write(HEADER)
    avro.io.DatumWriter(SCHEMA).write(frame, avro.io.BinaryEncoder(value))
    return value.getvalue()


def example_frame(vehicle_id, samples=50):
    """Half a second of a fuel cell that rests at 125 A while 200 A is asked of it."""
    at_rest = [147844.0, 5968.1, 157274.6, -0.02423]  # Pa, rad/s, Pa, kg
    return {
        "format_version": 1,
        "vehicle_id": vehicle_id,
        "trip_id": str(uuid.uuid4()),
        "trip_start": datetime.now(timezone.utc),
        "first_sequence": 0,
        "plant_id": "fuel-cell-air-path",
        "plant_hash": "407b130c13f437b2",
        "release": -1,
        "time_s": [0.01 * i for i in range(samples)],
        "state": [[value] * samples for value in at_rest],
        "previous_a": [125.0] * samples,
        "demand_a": [200.0] * samples,
        "applied_a": [125.0] * samples,
    }


def main(servers, vehicle_id):
    producer = Producer({
        "bootstrap.servers": servers,
        "enable.idempotence": True,
        # Java's choice of partition. This client's own would put the vehicle elsewhere.
        "partitioner": "murmur2_random",
    })
    errors = []
    producer.produce(
        "fleetgov.telemetry",
        key=vehicle_id.encode("utf-8"),
        value=encode(example_frame(vehicle_id)),
        on_delivery=lambda error, record: errors.append(error),
    )
    producer.flush(30)
    if errors != [None]:
        sys.exit(f"Kafka did not take the frame: {errors[0] if errors else 'no answer'}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
