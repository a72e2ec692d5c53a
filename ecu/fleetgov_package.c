/* Finds the parts of a release package. The manual's page on formats has the layout. */
#include "fleetgov_plant.h"
#include "fleetgov_update_parts.h"

#define MAGIC 0x4B504746U /* "FGPK" */
#define FORMAT_VERSION 1U
#define HEADER_BYTES 12U
#define MAX_SECTIONS 64U

#define SECTION_RELEASE 1U
#define SECTION_PLANT 2U
#define SECTION_KEYS 3U
#define SECTION_IN_SERVICE 4U
#define SECTION_CANARY 5U
/* A reader skips a section that it does not know, unless its type is at least this. */
#define FIRST_CRITICAL_TYPE 0x8000U

#define WHOLE_SHARE ((uint64_t)1U << 53U)

static bool has_text(fleetgov_reader *section, const char text[]) {
  const fleetgov_reader found = fleetgov_take(section, (size_t)fleetgov_read(section, 2U));
  bool same = !found.failed && (found.left == fleetgov_id_length(text));
  for (size_t i = 0U; same && (i < found.left); i++) {
    same = found.bytes[i] == (uint8_t)text[i];
  }
  return same;
}

/* Sections are kept by their type, and one that is absent has failed. */
static fleetgov_verdict find_sections(fleetgov_reader body, fleetgov_reader sections[]) {
  fleetgov_reader rest = body;
  fleetgov_verdict verdict = FLEETGOV_ACCEPTED;
  for (uint32_t type = 0U; type <= SECTION_CANARY; type++) {
    const fleetgov_reader absent = {NULL, 0U, true};
    sections[type] = absent;
  }
  for (uint32_t count = 0U; (count < MAX_SECTIONS) && (rest.left > 0U); count++) {
    const uint32_t type = (uint32_t)fleetgov_read(&rest, 2U);
    const fleetgov_reader section = fleetgov_take(&rest, (size_t)fleetgov_read(&rest, 4U));
    if ((type >= SECTION_RELEASE) && (type <= SECTION_CANARY)) {
      if (!sections[type].failed) {
        return FLEETGOV_UNREADABLE;
      }
      sections[type] = section;
    }
    if (type >= FIRST_CRITICAL_TYPE) {
      verdict = FLEETGOV_LATER_FORMAT;
    }
  }
  return (rest.failed || (rest.left > 0U)) ? FLEETGOV_UNREADABLE : verdict;
}

static bool read_sections(fleetgov_reader sections[], fleetgov_package *package) {
  const fleetgov_reader *keys = &sections[SECTION_KEYS];
  const uint64_t release = fleetgov_read(&sections[SECTION_RELEASE], 8U);
  const bool has_id = has_text(&sections[SECTION_PLANT], PLANT->id);
  const bool has_hash = has_text(&sections[SECTION_PLANT], PLANT->hash);
  bool whole = true;
  package->release = (release <= (uint64_t)INT64_MAX) ? (int64_t)release : 0;
  package->canary_share = fleetgov_read(&sections[SECTION_RELEASE], 8U);
  package->is_for_this_plant = has_id && has_hash;
  package->keys = keys->bytes;
  package->key_count = (uint32_t)(keys->left / FLEETGOV_KEY_BYTES);
  package->in_service = sections[SECTION_IN_SERVICE];
  package->canary = sections[SECTION_CANARY];
  for (uint32_t type = SECTION_RELEASE; type <= SECTION_IN_SERVICE; type++) {
    whole = whole && !sections[type].failed;
  }
  return whole && (package->release > 0) && (package->canary_share <= WHOLE_SHARE) &&
         ((keys->left % FLEETGOV_KEY_BYTES) == 0U) && (package->key_count <= FLEETGOV_MAX_KEYS);
}

fleetgov_verdict fleetgov_open_package(const uint8_t bytes[], size_t size,
                                       fleetgov_package *package) {
  fleetgov_reader sections[SECTION_CANARY + 1U];
  fleetgov_reader whole = {bytes, size, false};
  if ((size < HEADER_BYTES) || (size > FLEETGOV_MAX_PACKAGE_BYTES)) {
    return FLEETGOV_UNREADABLE;
  }
  if (fleetgov_read(&whole, 4U) != MAGIC) {
    return FLEETGOV_UNREADABLE;
  }
  const uint64_t version = fleetgov_read(&whole, 4U);
  if (version != FORMAT_VERSION) {
    return (version > FORMAT_VERSION) ? FLEETGOV_LATER_FORMAT : FLEETGOV_UNREADABLE;
  }
  const fleetgov_reader body = fleetgov_take(&whole, (size_t)fleetgov_read(&whole, 4U));
  const fleetgov_verdict verdict = find_sections(body, sections);
  if (verdict != FLEETGOV_ACCEPTED) {
    return verdict;
  }
  if (!read_sections(sections, package)) {
    return FLEETGOV_UNREADABLE;
  }
  package->signed_bytes = HEADER_BYTES + body.left;
  package->signatures = whole.bytes;
  return (whole.left == ((size_t)package->key_count * FLEETGOV_SIGNATURE_BYTES))
             ? FLEETGOV_ACCEPTED
             : FLEETGOV_UNREADABLE;
}
