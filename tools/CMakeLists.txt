# A subcommand is a file here, or a folder. A folder's CMakeLists.txt, if it has one, adds what else it needs.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.c)
list(FILTER sources EXCLUDE REGEX "/tools/glsl/worker/[^/]*$")
add_library(glvet_tools OBJECT ${sources})
target_link_libraries(glvet_tools PUBLIC glvet_validators PkgConfig::cjson PkgConfig::zstd PkgConfig::dw
                      PkgConfig::png ${CMAKE_DL_LIBS} m pthread
                      glvet_findings glvet_trace)

file(GLOB parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part ${parts})
    include(${part})
endforeach()

add_executable(glvet main.c)
target_link_libraries(glvet PRIVATE glvet_tools)
set_target_properties(glvet PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
install(TARGETS glvet RUNTIME DESTINATION bin)
