pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)

# A cmocka program for each test_*.c in the calling folder, linked with the given libraries. These need no
# driver, and run under the sanitizers too.
function(glvet_unit_tests)
    get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    file(GLOB sources CONFIGURE_DEPENDS test_*.c)
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        string(REPLACE test_ ${folder}_ name ${name})
        add_executable(${name} ${source})
        target_link_libraries(${name} PRIVATE ${ARGN} PkgConfig::cmocka)
        add_dependencies(unit_tests ${name})
        add_test(NAME ${name} COMMAND ${name})
        set_tests_properties(${name} PROPERTIES LABELS unit)
    endforeach()
endfunction()
add_custom_target(unit_tests)

# A CTest test for each test_*.py in the calling folder, and for each slow_*.py, which only `./dev test-all` runs.
function(glvet_python_tests)
    get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    file(GLOB sources CONFIGURE_DEPENDS test_*.py slow_*.py)
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        string(REGEX MATCH "^slow" slow ${name})
        string(REGEX REPLACE "^test_|^slow_" ${folder}_ name ${name})
        add_test(NAME ${name} COMMAND ${GLVET_PYTEST} -q -p no:cacheprovider ${source})
        set_tests_properties(${name} PROPERTIES LABELS "${slow}" TIMEOUT 7200
                             ENVIRONMENT "GLVET_BUILD=${PROJECT_BINARY_DIR};PYTHONDONTWRITEBYTECODE=1")
    endforeach()
endfunction()
find_program(GLVET_PYTEST NAMES pytest-3 pytest REQUIRED)

# Programs that tests run are built into one folder.
function(glvet_test_program name)
    cmake_parse_arguments(PARSE_ARGV 1 program "" "" "LIBRARIES")
    add_executable(${name} ${program_UNPARSED_ARGUMENTS})
    target_link_libraries(${name} PRIVATE ${program_LIBRARIES})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/programs)
endfunction()

file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder ${folders})
    get_filename_component(folder ${folder} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
