# The page's own files become arrays in the command.
foreach(kind html css js)
    set(source ${CMAKE_CURRENT_LIST_DIR}/page.${kind})
    set(array ${PROJECT_BINARY_DIR}/generated/page_${kind}.c)
    add_custom_command(
        OUTPUT ${array}
        COMMAND ${CMAKE_COMMAND} -DNAME=page_${kind} -DINPUT=${source} -DOUTPUT=${array}
                -P ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
        DEPENDS ${source} ${CMAKE_CURRENT_LIST_DIR}/embed.cmake
        VERBATIM)
    target_sources(glvet_tools PRIVATE ${array})
endforeach()
