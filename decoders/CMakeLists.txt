lcdrig_library(decoders)
target_link_libraries(lcdrig_decoders PUBLIC nlohmann_json::nlohmann_json PRIVATE PkgConfig::LCDRIG_ZIP
                                      PkgConfig::LCDRIG_PICTURES Threads::Threads)
lcdrig_optimise_lightly(decoders profiles)
lcdrig_data(profiles/controllers profiles/controllers)
lcdrig_data(profiles/models profiles/models)

if(BUILD_TESTING)
  add_library(lcdrig_testing STATIC testing/formats.cpp testing/i2c_trace.cpp testing/programs.cpp
                                    testing/scratch.cpp testing/trace.cpp)
  target_link_libraries(lcdrig_testing PUBLIC lcdrig_decoders fmt::fmt)
  target_precompile_headers(lcdrig_testing PRIVATE ${LCDRIG_COMMON_HEADERS})

  find_package(benchmark REQUIRED)
  add_executable(decoders_benchmark EXCLUDE_FROM_ALL capture/decode_benchmark.cpp)
  target_link_libraries(decoders_benchmark PRIVATE lcdrig_testing benchmark::benchmark)
endif()

if(LCDRIG_FUZZ)
  foreach(format sigrok dsview csv vcd)
    add_executable(${format}_fuzz capture/readers_fuzz.cpp)
    target_compile_definitions(${format}_fuzz PRIVATE LCDRIG_FUZZED="${format}")
    target_link_libraries(${format}_fuzz PRIVATE lcdrig_testing)
    target_link_options(${format}_fuzz PRIVATE -fsanitize=fuzzer)
  endforeach()
  add_executable(i2c_fuzz i2c/i2c_fuzz.cpp)
  target_link_libraries(i2c_fuzz PRIVATE lcdrig_testing)
  target_link_options(i2c_fuzz PRIVATE -fsanitize=fuzzer)
endif()
