# The page's own files become arrays in the command.
foreach(file page.html page.css page.js draws.css draws.js)
    string(REPLACE . _ name ${file})
    set(source ${CMAKE_CURRENT_LIST_DIR}/${file})
    set(array ${PROJECT_BINARY_DIR}/generated/${name}.c)
    add_custom_command(
        OUTPUT ${array}
        COMMAND ${CMAKE_COMMAND} -DNAME=${name} -DINPUT=${source} -DOUTPUT=${array}
                -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
        DEPENDS ${source} ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
        VERBATIM)
    target_sources(glvet_tools PRIVATE ${array})
endforeach()
