add_library(rule_cases STATIC script.c stage.c)
target_link_libraries(rule_cases PUBLIC glvet_validators glvet_trace PkgConfig::cmocka)
target_compile_definitions(rule_cases PUBLIC CASES_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/cases")
glvet_unit_tests(rule_cases)
