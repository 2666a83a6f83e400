/* What shaders do with their blocks, images, counters and outputs. GL does not tell, so it is read from
 * their source. */
#pragma once

#include "api/hash.h"
#include "api/types.h"

/* With none of these, the shaders are known to leave the memory alone. */
typedef enum Access {
    ACCESS_MAY_READ = 1 << 0, /* it is not ruled out, */
    ACCESS_MAY_WRITE = 1 << 1,
    ACCESS_READS = 1 << 2, /* or code that main() reaches does it, though perhaps not in every invocation */
    ACCESS_WRITES = 1 << 3,
    ACCESS_ATOMIC = 1 << 4, /* every write that may happen is an atomic operation */
    ACCESS_LOADS = 1 << 5,  /* it reads, and not only as a part of an atomic operation */
    ACCESS_UNKNOWN = ACCESS_MAY_READ | ACCESS_MAY_WRITE,
    ACCESS_CERTAIN = ACCESS_READS | ACCESS_WRITES | ACCESS_LOADS,
    ACCESS_READ_ONLY = ACCESS_MAY_READ | ACCESS_READS | ACCESS_LOADS,
    ACCESS_WRITE_ONLY = ACCESS_MAY_WRITE | ACCESS_WRITES,
    ACCESS_UPDATES = ACCESS_READ_ONLY | ACCESS_WRITE_ONLY,
    ACCESS_UPDATES_ATOMICALLY = (ACCESS_UPDATES & ~ACCESS_LOADS) | ACCESS_ATOMIC,
} Access;

Access access_join(Access one, Access other);

enum { FOLLOWED_ELEMENTS = 8, FOLLOWED_DEPTH = 3, FOLLOWED_PATHS = 6 };

/* A part of a block. `particles[i].position.w` has three steps, and each has a bit for its place among its
 * neighbours in the declaration, since two shaders need not agree on names. */
typedef uint16_t MemberPlaces;
typedef struct MemberPath {
    MemberPlaces steps[FOLLOWED_DEPTH];
} MemberPath;

enum { ANY_PLACE = UINT16_MAX };
#define WHOLE_BLOCK ((MemberPath){{ANY_PLACE, ANY_PLACE, ANY_PLACE}})

/* Start from {0}. When it is full, its last path grows to take in more than was added. */
typedef struct Members {
    MemberPath paths[FOLLOWED_PATHS];
} Members;

#define ALL_MEMBERS ((Members){{WHOLE_BLOCK}})

void members_add(Members *members, MemberPath path);
bool members_overlap(Members one, Members other);

/* Those that ACCESS_READS and ACCESS_WRITES are about. */
typedef struct UsedMembers {
    Members read, written;
} UsedMembers;

/* A block, a uniform or an output of a fragment shader, by the name that GL gives it. */
typedef struct Declared {
    Access elements[FOLLOWED_ELEMENTS]; /* what is no array has only the first */
    Access any_element;
    UsedMembers members;
    GLenum format; /* that an image's layout qualifier names, or 0 */
    bool has_initializer;
    UT_hash_handle hh;
    char name[];
} Declared;

/* Of all the shaders that a program was linked from. Start with `is_whole`, and end with outline_free. */
typedef struct Outline {
    Declared *declared;
    bool is_whole;        /* else nothing is known */
    bool gives_locations; /* the word `location` occurs, */
    bool places_uniforms; /* and may be in the layout of a uniform */
    bool has_vertex_id;   /* gl_VertexID occurs, which not every driver lists as an attribute */
    bool has_coherent;    /* the word `coherent` or `volatile` occurs */
    bool has_loop;        /* the word `for` or `while` does */
} Outline;

void outline_free(Outline *outline);

/* Frees `declared`, and keeps the rest. */
void outline_forget_names(Outline *outline);

/* Adds what one shader's text says. */
void outline_scan(Outline *outline, const char *text, size_t length, bool is_fragment_shader);

/* Finds or makes an entry. */
Declared *outline_declare(Outline *outline, const char *name, size_t length);

/* These take a name as GL gives it, such as "images[2]" or "light.color". The first may give null, which
 * the others take. */
const Declared *outline_find(const Outline *outline, const char *name);
Access named_access(const Declared *declared, const char *name);

Access declared_access(const Declared *declared, size_t element);
