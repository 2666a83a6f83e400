/* Prints the man page, from the same tables as --help. */
#include "tools/common/options.h"
#include "validators/target.h"

static const char opening[] =
    ".TH GLVET 1 \"\" \"glvet " GLVET_VERSION "\"\n"
    ".SH NAME\n"
    "glvet \\- a validation layer and tracer for OpenGL\n"
    ".SH SYNOPSIS\n"
    ".B glvet\n"
    ".I COMMAND\n"
    ".RI [ OPTIONS ]\n"
    ".SH DESCRIPTION\n"
    "glvet is preloaded into an unmodified program. It checks each GL call against the rules of a chosen "
    "version,\n"
    "warns on standard error, can log the calls as JSON, and forwards them to the real driver.\n"
    ".SH COMMANDS\n";

static const char closing[] = ".SH ENVIRONMENT\n"
                              "Each option of\n"
                              ".B run\n"
                              "is also a variable, such as\n"
                              ".B GLVET_TARGET\n"
                              "and\n"
                              ".BR GLVET_DRIVER_ERRORS ,\n"
                              "so that a bare\n"
                              ".B LD_PRELOAD\n"
                              "of\n"
                              ".I lib/glvet/libglvet.so\n"
                              "does all the same.\n"
                              ".SH EXAMPLES\n"
                              ".EX\n"
                              "glvet run \\-\\-target gles2.0 \\-\\-trace game.jsonl.zst \\-\\- ./game\n"
                              "glvet check \\-\\-target all game.jsonl.zst\n"
                              "glvet why game.jsonl.zst \\-\\-call 812\n"
                              "glvet state game.jsonl.zst \\-\\-call 812 \\-\\-diff 790\n"
                              "glvet trim game.jsonl.zst \\-\\-range 300 \\-o bug.jsonl.zst\n"
                              "glvet report game.jsonl.zst \\-o report.html\n"
                              ".EE\n"
                              ".SH SEE ALSO\n"
                              "The manual in\n"
                              ".IR share/doc/glvet ,\n"
                              ".BR jq (1),\n"
                              ".BR zstdcat (1)\n";

/* The zero-width \& keeps a line that begins with a dot or a quote from being a request. */
static void print_text(const char *text)
{
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '\n')
            fputs(text[1] == ' ' || text[1] == '\n' ? "\n.br\n\\&" : "\n\\&", stdout);
        else if (*text == '-' || *text == '\\')
            fputs(*text == '-' ? "\\-" : "\\e", stdout);
        else
            putchar(*text);
    }
    putchar('\n');
}

static void print_command(const Command *command)
{
    printf(".SS\nglvet %s ", command->name);
    print_text(command->usage);
    print_text(command->summary);
    if (command->description)
        print_text(command->description);
    for (const Option *option = command->options; option && option->name; option++) {
        Text head = {0};
        if (option->letter)
            text_printf(&head, "-%c, ", option->letter);
        text_printf(&head, "--%s %s", option->name, option->value ? option->value : "");
        puts(".TP\n.B");
        print_text(head.bytes);
        print_text(option->help);
        text_free(&head);
    }
}

static int run(int argc, char **argv)
{
    options_parse(&manual_command, argc, argv, NULL, 0, 0);
    fputs(opening, stdout);
    for (size_t i = 0; i < command_count; i++)
        if (commands[i]->summary)
            print_command(commands[i]);
    puts(".SH TARGETS");
    for (size_t i = 0; target_name(i); i++) {
        puts(".B");
        print_text(target_name(i));
    }
    puts(".PP\n.B auto\nis the live context, with its extensions. A named target is the bare specification, "
         "to which\n"
         ".BI + EXTENSION\nadds one.\n.B all\nis every named target.");
    fputs(closing, stdout);
    return 0;
}

const Command manual_command = {"manual", "", .run = run};
