/* Asks a context which buffers its default framebuffer has. GL is asked rather than the window system, since
 * GL's answer is the one by which it judges calls. */
#pragma once

#include "shim/queries/binding.h"
#include "shim/queries/driver.h"

/* Fills in the format of the surface that is current for `target`: GL_DRAW_FRAMEBUFFER or
 * GL_READ_FRAMEBUFFER. A surface that could not be measured gets the size of the viewport, which starts as
 * the surface's. */
void surface_read_format(Driver *driver, const Binding *binding, GLenum target, SurfaceFact *fact);

/* Of two facts about one surface. */
bool surface_facts_equal(const SurfaceFact *one, const SurfaceFact *other);
