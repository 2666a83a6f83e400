/* The glvet command: finds the subcommand and runs it. */
#include <stdlib.h>
#include <string.h>

#include "api/names.h"
#include "tools/common/options.h"

static void print_help(FILE *stream)
{
    fputs("usage: glvet COMMAND [OPTIONS]\n\n"
          "A validation layer for OpenGL. It checks a program's calls against the rules of a GL version,\n"
          "and traces them as JSON that it can replay.\n\n",
          stream);
    for (size_t i = 0; i < command_count; i++)
        if (commands[i]->summary)
            fprintf(stream, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    fputs("\nStart with: glvet run -- ./game\n"
          "\"glvet COMMAND --help\" lists a command's options, and \"glvet --version\" prints the version.\n",
          stream);
}

static const Command *find_command(const char *name)
{
    Nearest nearest = {.typed = name};
    for (size_t i = 0; i < command_count; i++) {
        if (name_equals(name, commands[i]->name))
            return commands[i];
        if (commands[i]->summary)
            nearest_offer(&nearest, commands[i]->name);
    }
    nearest_offer(&nearest, "--help");
    nearest_offer(&nearest, "--version");
    die("unknown %s \"%s\"; the nearest is %s", name[0] == '-' ? "option" : "command", name, nearest.name);
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return EXIT_TROUBLE;
    }
    if (name_equals(argv[1], "--version")) {
        puts("glvet " GLVET_VERSION);
        return EXIT_SUCCESS;
    }
    if (!name_equals(argv[1], "--help") && !name_equals(argv[1], "help") && strcmp(argv[1], "-h") != 0)
        return find_command(argv[1])->run(argc - 1, argv + 1);
    if (argc > 2)
        command_print_help(find_command(argv[2]), stdout);
    else
        print_help(stdout);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    int status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write to standard output");
    return status;
}
