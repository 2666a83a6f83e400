# The functions from which each folder's CMakeLists.txt is made.

# Runs a script that is built on api/generator, and that writes the named files into generated/. For MODULE.py
# it makes the target generate_MODULE, and sets MODULE_sources to the files' paths. READS lists further inputs.
function(glvet_generate script)
    get_filename_component(module ${script} NAME_WE)
    string(REGEX REPLACE "\\.py$" "" import ${script})
    string(REPLACE / . import ${import})
    file(GLOB generator CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/api/generator/*.*)
    cmake_parse_arguments(PARSE_ARGV 1 given "" "" READS)
    list(TRANSFORM given_UNPARSED_ARGUMENTS PREPEND ${PROJECT_BINARY_DIR}/generated/ OUTPUT_VARIABLE outputs)
    set(stamp ${PROJECT_BINARY_DIR}/generated/${module}.stamp)
    add_custom_command(
        OUTPUT ${stamp}
        BYPRODUCTS ${outputs}
        COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_SOURCE_DIR}/api
                ${Python3_EXECUTABLE} -B -m ${import} --registry ${GLVET_REGISTRY_DIR}
                --egl ${GLVET_EGL_DIR} --output ${PROJECT_BINARY_DIR}/generated
        COMMAND ${CMAKE_COMMAND} -E touch ${stamp}
        DEPENDS ${CMAKE_CURRENT_LIST_DIR}/${script} ${generator} ${given_READS}
                ${GLVET_REGISTRY_DIR}/gl.xml ${GLVET_REGISTRY_DIR}/glx.xml
        WORKING_DIRECTORY ${CMAKE_CURRENT_LIST_DIR}
        COMMENT "Generating ${module}"
        VERBATIM)
    add_custom_target(generate_${module} DEPENDS ${stamp})
    set(${module}_sources ${outputs} PARENT_SCOPE)
endfunction()

# A static library of the C files in FOLDER and below it, and of any further sources.
function(glvet_library name folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
    add_library(${name} STATIC ${sources} ${ARGN})
endfunction()
