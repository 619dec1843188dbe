#include "tools/cli/help.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char expic_version[] = "0.1.0";

enum { HELP_COLUMN = 28, PAGE_WIDTH = 80, MARKDOWN_WIDTH = 100 };

static _Noreturn void finish(void)
{
    exit(exit_status(fflush(stdout) == 0 ? STATUS_OK : failure("cannot write standard output")));
}

/* Prints words from `column` on, in lines that start at `indent`. Back-quotes are Markdown's only. */
static int print_wrapped(const char *text, int column, int indent, bool markdown)
{
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > (markdown ? MARKDOWN_WIDTH : PAGE_WIDTH))
            column = printf("\n%*s", indent, "") - 1;
        else if (column > indent)
            column += printf(" ");
        for (int i = 0; i < length; i++)
            if (markdown || text[i] != '`')
                column += printf("%c", text[i]);
        text += length + (text[length] == ' ');
    }
    return column;
}

static int print_form(const Option *option)
{
    int length = printf("%s--%s", strcmp(option->name, "output") == 0 ? "-o, " : "", option->name);
    if (option->value)
        length += printf(option->implied ? "[=%s]" : " %s", option->value);
    return length;
}

static void print_description(const Option *option, int indent, bool markdown)
{
    int column = print_wrapped(option->help, indent, indent, markdown);
    if (option->required)
        print_wrapped("Required.", column, indent, markdown);
    printf("\n");
}

static void print_options(const Option *option)
{
    for (; option && option->name; option++) {
        int column = printf("  ");
        column += print_form(option);
        if (column >= HELP_COLUMN - 1)
            column = printf("\n") - 1;
        printf("%*s", HELP_COLUMN - column, "");
        print_description(option, HELP_COLUMN, false);
    }
}

void help_text(const Tool *tool, const Option *common_options)
{
    printf("Usage: %s [OPTION]...%s%s\n", tool->name, tool->operands ? " " : "",
           tool->operands ? tool->operands : "");
    print_wrapped(tool->summary, 0, 0, false);
    printf("\n\n");
    print_options(tool->options);
    print_options(common_options);
    printf("\nExample:\n  %s\n\nMore in the manual pages %s(1) and expic(7).\n", tool->example, tool->name);
    finish();
}

void help_markdown(const Tool *tool)
{
    for (const Option *option = tool->options; option && option->name; option++) {
        printf("- `");
        print_form(option);
        printf("`  \n  ");
        print_description(option, 2, true);
    }
    printf("%s`-o FILE`, `--help` and `--version` are as in [expic(7)](expic.md).\n",
           tool->options ? "\n" : "");
    finish();
}

void help_version(const Tool *tool)
{
    printf("%s (expic) %s\n", tool->name, expic_version);
    finish();
}
