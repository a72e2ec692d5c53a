/* A TelemetryFrame in Avro's single-object encoding. The fields are in the schema's order. */
#include "fleetgov_frame.h"

#include "fleetgov_bytes.h"
#include "fleetgov_plant.h"

#define MAX_FRAME_SAMPLES 1000U
#define MAX_DRIVE_ID_BYTES 200U

/* A frame's columns: the time, the four states, and then these. */
#define PREVIOUS_COLUMN 5U
#define DEMAND_COLUMN 6U
#define COLUMNS 8U
/* Each column's count and end, and those of the list of the states' columns. */
#define COLUMN_MARKS_BYTES ((3U * COLUMNS) + 2U)

/* It counts on past its capacity, and writes nothing there. */
typedef struct {
  uint8_t *bytes;
  size_t capacity;
  size_t size;
} writer;

static void put_byte(writer *out, uint8_t value) {
  if (out->size < out->capacity) {
    out->bytes[out->size] = value;
  }
  out->size++;
}

/* Avro's long: the sign in the lowest bit, and then seven bits to a byte. */
static void put_long(writer *out, int64_t value) {
  uint64_t rest = (value < 0) ? ~((uint64_t)value << 1U) : ((uint64_t)value << 1U);
  for (uint32_t i = 0U; (i < 9U) && (rest >= 0x80U); i++) {
    put_byte(out, (uint8_t)(rest | 0x80U));
    rest >>= 7U;
  }
  put_byte(out, (uint8_t)rest);
}

static void put_chars(writer *out, const char text[]) {
  const size_t length = fleetgov_id_length(text);
  for (size_t i = 0U; i < length; i++) {
    put_byte(out, (uint8_t)text[i]);
  }
}

static void put_string(writer *out, const char text[]) {
  put_long(out, (int64_t)fleetgov_id_length(text));
  put_chars(out, text);
}

/* DRIVE-TRIP, after a mark if the state is an estimate. The fleet then does not filter it again. */
static void put_trip_id(writer *out, const char drive_id[], uint64_t trip) {
  const char *mark = PLANT->reports_estimate ? "estimated-" : "";
  uint8_t digits[20];
  size_t digit_count = 0U;
  uint64_t rest = trip;
  do {
    digits[digit_count] = (uint8_t)(0x30U + (rest % 10U));
    digit_count++;
    rest /= 10U;
  } while (rest > 0U);
  const size_t length = fleetgov_id_length(mark) + fleetgov_id_length(drive_id) + 1U + digit_count;
  put_long(out, (int64_t)length);
  put_chars(out, mark);
  put_chars(out, drive_id);
  put_chars(out, "-");
  for (size_t i = digit_count; i > 0U; i--) {
    put_byte(out, digits[i - 1U]);
  }
}

static void put_head(writer *out, const fleetgov_drive_info *drive, const fleetgov_sample *first) {
  static const uint8_t schema_mark[10] = {0xC3U, 0x01U, 0xDDU, 0x2FU, 0x86U,
                                          0x0FU, 0x6AU, 0x1AU, 0xB6U, 0xBDU};
  const uint64_t trip = first->number / FLEETGOV_TRIP_SAMPLES;
  const uint64_t sequence = first->number % FLEETGOV_TRIP_SAMPLES;
  const double trip_ms = 1000.0 * PLANT->exact_step_s * (double)FLEETGOV_TRIP_SAMPLES;
  const uint64_t start_ms = (uint64_t)drive->start_ms + (trip * (uint64_t)trip_ms);
  for (uint32_t i = 0U; i < sizeof(schema_mark); i++) {
    put_byte(out, schema_mark[i]);
  }
  put_long(out, 1); /* The format's version */
  put_string(out, drive->vehicle_id);
  put_trip_id(out, drive->drive_id, trip);
  put_long(out, (int64_t)start_ms);
  put_long(out, (int64_t)sequence);
  put_string(out, PLANT->id);
  put_string(out, PLANT->hash);
  put_long(out, first->release);
}

static double value_of(const fleetgov_sample *sample, uint32_t column) {
  if (column == 0U) {
    return PLANT->exact_step_s * (double)sample->number;
  }
  if (column < PREVIOUS_COLUMN) {
    return (double)sample->state[column - 1U];
  }
  const real later = (column == DEMAND_COLUMN) ? sample->demand_a : sample->applied_a;
  return (double)((column == PREVIOUS_COLUMN) ? sample->previous_a : later);
}

static void put_columns(writer *out, const fleetgov_sample samples[], size_t count) {
  for (uint32_t column = 0U; column < COLUMNS; column++) {
    if (column == 1U) {
      put_long(out, (int64_t)FLEETGOV_STATES);
    }
    put_long(out, (int64_t)count);
    for (size_t i = 0U; i < count; i++) {
      const double value = value_of(&samples[i], column);
      uint64_t bits;
      (void)memcpy((void *)&bits, (const void *)&value, sizeof(bits));
      fleetgov_put(&out->bytes[out->size], bits, 8U);
      out->size += 8U;
    }
    put_long(out, 0);
    if (column == FLEETGOV_STATES) {
      put_long(out, 0);
    }
  }
}

static bool goes_on(const fleetgov_sample *before, const fleetgov_sample *next) {
  return (next->number == (before->number + 1U)) && (next->release == before->release) &&
         ((next->number % FLEETGOV_TRIP_SAMPLES) != 0U);
}

static bool is_id(const char id[], size_t max_bytes) {
  const size_t length = fleetgov_id_length(id);
  return (length > 0U) && (length <= max_bytes);
}

size_t fleetgov_pack_frame(const fleetgov_drive_info *drive, const fleetgov_sample samples[],
                           size_t count, uint8_t buffer[], size_t capacity, size_t *packed) {
  writer out = {buffer, capacity, 0U};
  size_t taken = 0U;
  *packed = 0U;
  if (!((count > 0U) && is_id(drive->vehicle_id, MAX_ID_BYTES) &&
        is_id(drive->drive_id, MAX_DRIVE_ID_BYTES))) {
    return 0U;
  }
  put_head(&out, drive, &samples[0]);
  while ((taken < count) && (taken < MAX_FRAME_SAMPLES) &&
         ((out.size + COLUMN_MARKS_BYTES + (8U * COLUMNS * (taken + 1U))) <= capacity) &&
         ((taken == 0U) || goes_on(&samples[taken - 1U], &samples[taken]))) {
    taken++;
  }
  if (taken == 0U) {
    return 0U;
  }
  put_columns(&out, samples, taken);
  *packed = taken;
  return out.size;
}
