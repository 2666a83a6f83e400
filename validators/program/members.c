/* Follows `particles[i].position.w` through the declarations of its block and its structures. A step that
 * cannot be followed, as through a macro, has no place, and so meets no other path. */
#include "validators/program/scan.h"

enum { MOST_MEMBERS = 256 }; /* that are looked through for a name */

/* GLSL 4.50 §5.5. */
static MemberPlaces swizzle_places(const Token *word)
{
    static const char components[] = "xyzwrgbastpq";
    MemberPlaces places = 0;
    for (uint32_t i = 0; i < word->length; i++) {
        const char *found = strchr(components, word->text[i]);
        if (!found)
            return 0;
        places |= 1U << (found - components) % 4;
    }
    return places;
}

/* The `{` of the structure that a member's declaration names before it, or null. */
static const Token *members_of_type(const Scan *scan, const Token *declaration, const Token *name)
{
    for (const Token *token = declaration; token < name && !token_is_declarator(token);
         token = token_next(token)) {
        const Symbol *type = symbol_find(scan, token);
        if (type && type->kind == SYMBOL_STRUCTURE)
            return type->members;
    }
    return NULL;
}

/* Finds a word among `*members`, which then become those of its own type. The branches of an #if may each
 * declare it. The last member has all further places too, since another shader may declare more members
 * there. */
static MemberPlaces step_into(const Scan *scan, const Token **members, const Token *word)
{
    const Token *open = *members;
    if (!open)
        return swizzle_places(word);
    *members = NULL;
    MemberPlaces place = 0, places = 0;
    bool is_last = false;
    int count = 0;
    for (const Token *token = open + 1, *declaration = token;
         token < open + open->span && count < MOST_MEMBERS; token = token_next(token)) {
        if (token->kind == ';')
            declaration = token + 1;
        if (!token_is_declarator(token))
            continue;
        count++;
        if (place <= ANY_PLACE / 2)
            place = place ? 2 * place : 1;
        is_last = token->length == word->length && memcmp(token->text, word->text, word->length) == 0;
        if (is_last) {
            places |= place;
            *members = members_of_type(scan, declaration, token);
        }
    }
    return is_last ? places | -place : places;
}

MemberPath member_path(const Scan *scan, const Symbol *symbol, const Token *mention)
{
    MemberPath path = WHOLE_BLOCK;
    const Token *members = symbol->members;
    int step = 0;
    if (symbol->is_member)
        path.steps[step++] = step_into(scan, &members, mention);
    for (const Token *token = mention + 1; token_selects(token) && step < FOLLOWED_DEPTH;
         token = token_after_selector(token))
        if (token->kind == '.')
            path.steps[step++] = step_into(scan, &members, token + 1);
    return path;
}
