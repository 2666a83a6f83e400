# The worker that judges shaders. It holds glslang, which Debian has only as static libraries, and their list
# differs between releases. Without it glvet still builds, and says that shaders were not checked.
find_path(GLVET_GLSLANG_DIR glslang/Public/resource_limits_c.h DOC "The folder that holds glslang's headers")
if(NOT GLVET_GLSLANG_DIR)
    message(WARNING "glslang 12 or later was not found, so this glvet will not check shaders")
    return()
endif()

file(GLOB worker_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/worker/*.c)
add_executable(glvet-glslang ${worker_sources} ${CMAKE_CURRENT_LIST_DIR}/wire.c)
set(glslang_libraries)
foreach(name glslang glslang-default-resource-limits MachineIndependent GenericCodeGen OGLCompiler OSDependent)
    find_library(GLVET_LIBRARY_${name} ${name})
    if(GLVET_LIBRARY_${name})
        list(APPEND glslang_libraries ${GLVET_LIBRARY_${name}})
    endif()
endforeach()
target_include_directories(glvet-glslang SYSTEM PRIVATE ${GLVET_GLSLANG_DIR})
target_link_libraries(glvet-glslang PRIVATE glvet_validators -Wl,--start-group ${glslang_libraries} -Wl,--end-group
                      -l:libstdc++.so.6 m pthread)
set_target_properties(glvet-glslang PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${GLVET_LAYER_DIR})
install(TARGETS glvet-glslang RUNTIME DESTINATION ${GLVET_LAYER_DIR})
# Its license asks that a binary come with its notice.
install(FILES /usr/share/doc/glslang-dev/copyright DESTINATION share/doc/glvet RENAME copyright.glslang OPTIONAL)
add_dependencies(glvet_tools glvet-glslang)
