# cmake -DNAME=name -DINPUT=file -DOUTPUT=file.c -P embed.cmake: a file's bytes as a terminated C array.
file(READ ${INPUT} bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
file(WRITE ${OUTPUT} "const unsigned char ${NAME}[] = {${bytes}0};\n")
