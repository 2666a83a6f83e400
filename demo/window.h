/* A GL context that draws off screen, and so needs no display. It ends the program when it fails. */
#pragma once

void open_window(int width, int height);
void swap_buffers(void);
