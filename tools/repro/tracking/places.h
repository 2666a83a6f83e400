/* Reading and writing the content of images and buffers, region by region. */
#pragma once

#include "tools/repro/tracking/dependencies.h"

/* The parts of a pixel that are drawn apart. A window has all of them. */
typedef enum Plane { PLANE_COLOR, PLANE_DEPTH, PLANE_STENCIL, PLANE_FRONT, PLANE_ACCUM, PLANE_COUNT } Plane;

/* A part of a buffer, of a surface, or of one level of a texture, where faces count as layers. */
typedef struct Place {
    Holder *holder; /* null for none, of which nothing is read or written */
    Region region;
    uint32_t level;
    Plane plane;
} Place;

enum { KEY_MIPMAPS = INT32_MAX }; /* in TOPIC_DRAWING: the levels that were generated */

/* The `level` of a Place. One holder has the default textures of all targets. */
uint32_t level_key(const Holder *texture, GLenum target, int64_t level);

/* Takes a null buffer. */
static inline Place buffer_place(const Link *link, const Buffer *buffer, int64_t offset, int64_t size)
{
    return (Place){holder_of_object(link, buffer), byte_region(offset, size)};
}

static inline ObjectKey egl_image_key(int64_t handle)
{
    return (ObjectKey){.kind = HOLDER_EGL_IMAGE, .owner = handle};
}

/* The step that stands for the content which a call works out, and needs what goes into that. It is apart
 * from the call's own where that also leaves state, as a display list may: whoever needs only the state then
 * does without all that was drawn before. */
Step *link_work(Link *link);

/* Makes a step need every writer of one of a holder's topics, by way of a group that others can share. */
void need_summary(const Link *link, Step *step, Holder *holder, Topic topic);

/* The same for each of a list that ends with TOPIC_NONE. */
void need_summaries(const Link *link, Step *step, Holder *holder, const Topic *topics);

/* All that an object is. Takes null. */
void read_object(Link *link, Holder *holder);

void read_place(Link *link, Place place);

/* The same for what a draw tests against or draws over, as far as the store's history goes. */
void read_beneath(Link *link, Place place);

/* The call leaves some of the place as it was, or builds on it. */
void update_place(Link *link, Place place);

/* It replaces all of the place: in one plane, or by storing in all. With a null `writer` none is left. */
void clear_place(Link *link, Place place);
void store_place(Link *link, Place place, Step *writer);

/* From now on the holder shows the content of `lender`, which may be null. */
void borrow_content(Holder *holder, Holder *lender);
