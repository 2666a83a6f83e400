/* GL's named objects. An object is counted: its name holds one reference, and so does each binding and
 * attachment, so that a deleted object lives on where it is still in use. */
#pragma once

#include "api/objects.h"
#include "api/types.h"
#include "validators/ordering/state.h"

typedef struct Check Check;
typedef struct Context Context;

/* The first member of what a tool keeps about an object or a context, which takes it along when it goes. */
typedef struct Annex {
    void (*destroy)(struct Annex *annex);
} Annex;

/* The first member of a texture, a buffer and so on. */
typedef struct Object {
    ObjectKind kind;
    GLuint name;
    int references;
    uint64_t created_at;           /* a call's number */
    uint64_t deleted_at;           /* or 0 */
    uint64_t found_in_frame;       /* when its name was last looked up, by NameTable.frame */
    bool has_served;               /* a draw or a transfer is known to have used it */
    bool has_handle;               /* a bindless one, through which it is used unseen */
    char *label;                   /* from glObjectLabel, or null */
    Annex *annex;                  /* or null */
    void (*release)(void *object); /* frees what the object holds, but not the object; or null */
    LastChange change;
    ShaderStores *stores; /* or null */
} Object;

typedef struct Name Name;

/* Where a name was generated, or first used if it was not. */
typedef struct NameOrigin {
    GLuint name;
    uint32_t site;
    uint64_t call, frame;
} NameOrigin;

typedef struct NameTable {
    Name *names;
    Name *deleted;          /* the most recently deleted ones, oldest first */
    Object **by_small_name; /* the objects again, for the names that drivers generate */
    size_t small_names;
    uint64_t frame;     /* in which it last got a name */
    bool has_forgotten; /* some deletions */
    bool has_chosen_names;
} NameTable;

/* What the process has done with the names of one kind, in all its contexts, past and present. */
typedef struct KindHistory {
    GLuint highest_generated;
    int64_t generated_in; /* the id of the context that generated it */
    GLuint last_passed;   /* to glDelete*, at this call: */
    uint64_t last_passed_at;
} KindHistory;

typedef struct NameHistory {
    KindHistory of[OBJECT_KIND_COUNT];
} NameHistory;

/* Objects that lost their names while a thread that may be looking at them waited for the host. */
typedef struct Reprieve {
    int waiting;
    Object **objects;
    size_t count, capacity;
} Reprieve;

/* Between these two, other threads may change the context's objects, but none is freed. Each takes null. */
void objects_keep(Context *context);
void objects_let_go(Context *context);
void reprieve_free(Reprieve *reprieve);

/* Borrowed. Null when the name has no object, as when it was generated and never bound. */
void *object_find(const Context *context, ObjectKind kind, GLuint name);

/* Whether the name was generated or has an object. */
bool name_is_used(const Context *context, ObjectKind kind, GLuint name);

/* The call that generated the name, or that first used it if none did; 0 for a name that is unused. */
uint64_t name_made_at(const Context *context, ObjectKind kind, GLuint name);

/* The call that deleted the name, if it was one of the last few thousand and is still unused; else 0. */
uint64_t name_deleted_at(const Context *context, ObjectKind kind, GLuint name);
bool deletions_are_forgotten(const Context *context, ObjectKind kind);

/* Whether the program has made an object under a name of its own choosing. */
bool names_are_chosen(const Context *context, ObjectKind kind);

/* Of all the contexts that use the name, the one that made it last; or null. */
const Context *context_with_name(const Check *check, ObjectKind kind, GLuint name);

/* Adds to the finding that was last reported why the name has no object of this kind, and advice to fit. The
 * message need only say "7 is not the name of a buffer". To give other advice, `advise` before this. */
void explain_name(Check *check, ObjectKind kind, GLuint name);

/* Takes a name as generated, with no object yet. */
void name_generate(const Check *check, ObjectKind kind, GLuint name);

/* An `apply` for glGen*(n, names). */
void apply_generate_names(Check *check);

/* A zeroed object of `size` bytes under `name`, in place of any that had the name. The name holds it. */
void *object_create(Check *check, ObjectKind kind, GLuint name, size_t size, void (*release)(void *object));

/* The same for name 0, which is in no table. The caller holds it. */
void *object_create_default(ObjectKind kind, size_t size, void (*release)(void *object));

/* Frees the name. Unbind the object first, as this may free it. */
void object_delete(Check *check, ObjectKind kind, GLuint name);
void object_delete_range(Check *check, ObjectKind kind, GLuint first, int64_t count);

/* Each takes null. object_hold returns its argument. */
void *object_hold(void *object);
void object_drop(void *object);

/* Points a counted pointer at another object, or at none: object_assign(&unit->sampler, sampler). */
void object_assign(void *pointer, void *object);

/* For messages: texture 4 "bloom". Use it in place: object_text(texture).text. */
typedef struct ObjectText {
    char text[448];
} ObjectText;

ObjectText object_text(const void *object);

/* The context's own table, or its share group's. */
const NameTable *names_of_kind(const Context *context, ObjectKind kind);
size_t name_table_count(const NameTable *table);

/* Visits each name in the table, oldest first, with its object or null. */
typedef void OriginVisitor(void *user, const NameOrigin *origin, const Object *object);
void name_table_visit_origins(const NameTable *table, OriginVisitor *visit, void *user);

/* Visits each object that has a name in the table. */
void name_table_visit(const NameTable *table, void (*visit)(void *user, const void *object), void *user);
void name_table_free(NameTable *table);
