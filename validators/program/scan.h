/* What the parts of outline_scan share: declarations.c finds the names, mentions.c what is done with them,
 * and members.c to which part. None parses GLSL. Whatever they cannot follow becomes ACCESS_UNKNOWN. */
#pragma once

#include "validators/program/accesses.h"
#include "validators/program/tokens.h"

typedef enum SymbolKind {
    SYMBOL_VARIABLE, /* a block's instance or member, or an output */
    SYMBOL_OPAQUE,   /* an image or a counter, which only functions can touch */
    SYMBOL_UNIFORM,  /* any other uniform outside a block, or a global constant */
    SYMBOL_FUNCTION,
    SYMBOL_STRUCTURE,
    SYMBOL_MACRO,
} SymbolKind;

/* A name in the source. */
typedef struct Symbol {
    SymbolKind kind;
    Declared *declared; /* for the first two kinds */
    bool has_elements;  /* an index after it chooses one of GL's blocks, images or outputs */
    bool is_member;     /* of a block that has no instance name */
    bool in_uniform_block;
    const Token *members;   /* the `{` of its block, or of a structure */
    const Token *hidden_in; /* the parameters of the latest function that has a local of this name */
    int definitions;        /* of a function, with its overloads */
    bool has_outputs;       /* among its parameters */
    bool is_reached;        /* from main() */
    UT_hash_handle hh;
} Symbol;

typedef struct Definition {
    Symbol *function;
    const Token *parameters, *end; /* the `(`, and the `}` */
    bool is_scanned;
} Definition;

typedef struct Scan {
    Outline *outline;
    bool is_fragment_shader;
    Symbol *symbols;
    Definition *definitions;
    size_t definition_count, definition_capacity;
} Scan;

/* Null for a token that is no word, or an unknown one. */
Symbol *symbol_find(const Scan *scan, const Token *token);

/* The part of its block that a mention of a symbol stands for. */
MemberPath member_path(const Scan *scan, const Symbol *symbol, const Token *mention);

/* Adds to each Declared what the code does with it. */
void scan_mentions(Scan *scan, const TokenList *code);
