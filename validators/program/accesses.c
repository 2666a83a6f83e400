#include "validators/program/accesses.h"

static bool stores_plainly(Access access)
{
    return access & ACCESS_MAY_WRITE && !(access & ACCESS_ATOMIC);
}

Access access_join(Access one, Access other)
{
    return (one | other) & ~(stores_plainly(one) || stores_plainly(other) ? ACCESS_ATOMIC : 0);
}

/* Paths that differ in a single step join without loss. */
static bool can_join(MemberPath known, MemberPath path)
{
    int differences = 0;
    for (int step = 0; step < FOLLOWED_DEPTH; step++)
        differences += known.steps[step] != path.steps[step];
    return !known.steps[0] || differences <= 1;
}

void members_add(Members *members, MemberPath path)
{
    MemberPath *known = members->paths;
    while (known < members->paths + FOLLOWED_PATHS - 1 && !can_join(*known, path))
        known++;
    for (int step = 0; step < FOLLOWED_DEPTH; step++)
        known->steps[step] |= path.steps[step];
}

static bool paths_overlap(MemberPath one, MemberPath other)
{
    for (int step = 0; step < FOLLOWED_DEPTH; step++)
        if (!(one.steps[step] & other.steps[step]))
            return false;
    return true;
}

bool members_overlap(Members one, Members other)
{
    for (int i = 0; i < FOLLOWED_PATHS; i++)
        for (int j = 0; j < FOLLOWED_PATHS; j++)
            if (paths_overlap(one.paths[i], other.paths[j]))
                return true;
    return false;
}

void outline_forget_names(Outline *outline)
{
    HASH_FREE(outline->declared, free);
}

void outline_free(Outline *outline)
{
    outline_forget_names(outline);
    *outline = (Outline){0};
}

static Declared *find(const Outline *outline, const char *name, size_t length)
{
    Declared *declared = NULL;
    HASH_FIND(hh, outline->declared, name, length, declared);
    return declared;
}

Declared *outline_declare(Outline *outline, const char *name, size_t length)
{
    Declared *declared = find(outline, name, length);
    if (!declared) {
        declared = allocate(1, sizeof *declared + length + 1);
        memcpy(declared->name, name, length);
        HASH_ADD_KEYPTR(hh, outline->declared, declared->name, length, declared);
    }
    return declared;
}

const Declared *outline_find(const Outline *outline, const char *name)
{
    return outline->is_whole ? find(outline, name, strcspn(name, "[.")) : NULL;
}

Access declared_access(const Declared *declared, size_t element)
{
    if (!declared)
        return ACCESS_UNKNOWN;
    return access_join(declared->any_element, element < FOLLOWED_ELEMENTS ? declared->elements[element] : 0);
}

Access named_access(const Declared *declared, const char *name)
{
    const char *after = name + strcspn(name, "[.");
    return declared_access(declared, *after == '[' ? strtoul(after + 1, NULL, 10) : 0);
}
