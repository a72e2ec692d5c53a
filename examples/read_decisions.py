#!/usr/bin/env python3
"""Prints each decided sample as a line of JSON: read_decisions.py HOST:PORT decisions|labels

It reads the topic from its start to its present end. Needs the packages avro and confluent-kafka.
"""
import io
import json
import math
import sys
from pathlib import Path

import avro.io
import avro.schema
from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, TopicPartition

SCHEMAS = Path(__file__).resolve().parent.parent / "schemas/src/main/avro"

# For each topic: its schema, the ten bytes that name that schema, and the columns to print.
TOPICS = {
    "decisions": ("DecisionFrame", "c301" "a09085a6ccee6d41", ["demand_a", "command_a", "status"]),
    "labels": ("LabelFrame", "c301" "36b7e2047fa42924", ["demand_a", "label_a"]),
}


def values_of(servers, topic):
    consumer = Consumer({
        "bootstrap.servers": servers,
        "group.id": "read-decisions",
        "enable.auto.commit": False,
        "enable.partition.eof": True,
        # Otherwise what a crash has undone is read too, and a sample can appear twice.
        "isolation.level": "read_committed",
    })
    unread = set(consumer.list_topics(topic, timeout=30).topics[topic].partitions)
    if not unread:
        sys.exit(f"there is no topic {topic}, or this user may not read it")
    consumer.assign([TopicPartition(topic, number, OFFSET_BEGINNING) for number in unread])
    while unread:
        record = consumer.poll(30)
        if record is None:
            sys.exit("Kafka has stopped answering")
        elif record.error() is None:
            yield record.value()
        elif record.error().code() == KafkaError._PARTITION_EOF:
            unread.discard(record.partition())
        else:
            sys.exit(record.error().str())
    consumer.close()


def or_null(value):
    """JSON has no NaN, which stands for a number that is not known."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def main(servers, kind):
    name, header, columns = TOPICS[kind]
    schema = avro.schema.parse((SCHEMAS / f"{name}.avsc").read_text(encoding="utf-8"))
    for value in values_of(servers, f"fleetgov.{kind}"):
        if value[:10] != bytes.fromhex(header):
            sys.exit(f"a record is not in this version's {name}")
        frame = avro.io.DatumReader(schema).read(avro.io.BinaryDecoder(io.BytesIO(value[10:])))
        for i, sequence in enumerate(frame["sequence"]):
            row = {"vehicle_id": frame["vehicle_id"], "trip_id": frame["trip_id"], "sequence": sequence}
            print(json.dumps(row | {column: or_null(frame[column][i]) for column in columns}))


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[2] not in TOPICS:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
