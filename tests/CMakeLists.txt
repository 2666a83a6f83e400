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
        set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT $<IF:$<BOOL:${GLVET_SANITIZE}>,1200,120>)
    endforeach()
endfunction()
add_custom_target(unit_tests)

# A CTest test for each Python file in the calling folder whose name begins with
#   test_   which `./dev test` runs, and which gets two minutes;
#   long_   which `./dev test-long` runs;
#   slow_   which only `./dev test-all` runs.
# The harness gives up a little before CTest does, since it can tell what it was waiting for.
function(glvet_python_tests)
    get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
    file(GLOB sources CONFIGURE_DEPENDS test_*.py long_*.py slow_*.py)
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        string(REGEX MATCH "^long|^slow" label ${name})
        string(REGEX REPLACE "^test_|^slow_" "" name ${name})
        set(name ${folder}_${name})
        add_test(NAME ${name} COMMAND ${GLVET_PYTEST} -q -rfEs -p no:cacheprovider ${source})
        set_tests_properties(${name} PROPERTIES TIMEOUT 120
                             ENVIRONMENT "GLVET_BUILD=${PROJECT_BINARY_DIR};PYTHONDONTWRITEBYTECODE=1")
        if(label)
            set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 7200)
            set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT GLVET_TEST_PATIENCE=1200)
        endif()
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
