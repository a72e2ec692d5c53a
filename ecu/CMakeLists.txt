# For the folder that `fleetgov ecu export` writes. In your own project, use add_subdirectory and
# link `fleetgov`, or `fleetgov_sodium` for updates that libsodium checks.
cmake_minimum_required(VERSION 3.13)
project(fleetgov C)

option(FLEETGOV_DOUBLE "Compute in double, for a processor that has it in hardware" OFF)

file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/fleetgov_*.c")
add_library(fleetgov STATIC ${sources})
target_include_directories(fleetgov PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
set_target_properties(fleetgov PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
if(FLEETGOV_DOUBLE)
  target_compile_definitions(fleetgov PUBLIC FLEETGOV_DOUBLE)
endif()
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # The instruction counts in the manual are for these flags.
  target_compile_options(fleetgov PRIVATE -O2 -ffp-contract=off -ffunction-sections -fdata-sections -Wall -Wextra)
  target_link_libraries(fleetgov PUBLIC m)
endif()

find_path(SODIUM_INCLUDE_DIR sodium/crypto_sign_ed25519.h)
find_library(SODIUM_LIBRARY sodium)
if(SODIUM_INCLUDE_DIR AND SODIUM_LIBRARY)
  add_library(fleetgov_sodium STATIC sodium/fleetgov_sodium.c)
  target_include_directories(fleetgov_sodium PUBLIC sodium PRIVATE "${SODIUM_INCLUDE_DIR}")
  target_link_libraries(fleetgov_sodium PUBLIC fleetgov "${SODIUM_LIBRARY}")
else()
  message(STATUS "libsodium was not found, so there is no fleetgov_sodium")
endif()

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR AND NOT CMAKE_CROSSCOMPILING)
  add_executable(example example/main.c example/simulated_cell.c)
  target_link_libraries(example PRIVATE fleetgov)
  if(TARGET fleetgov_sodium)
    target_compile_definitions(example PRIVATE WITH_SODIUM)
    target_link_libraries(example PRIVATE fleetgov_sodium)
  endif()
endif()
