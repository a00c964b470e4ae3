/* The reference in Markdown, for docs/commands.md. */
#include "manual.h"

#include <string.h>

/* Sets the names of options as code, and keeps other marks from being taken for markup. */
static void put_prose(const char *text)
{
    while (*text) {
        int length = (int)strspn(text, "-abcdefghijklmnopqrstuvwxyz");
        if (strncmp(text, "--", 2) == 0) {
            (void)printf("`%.*s`", length, text);
            text += length;
            continue;
        }
        if (strchr("\\*<[`", *text))
            (void)putchar('\\');
        (void)putchar(*text++);
    }
    (void)putchar('\n');
}

static void begin(void)
{
    (void)puts("<!-- Written from src/commands/ by: cmake --build build --target reference -->\n\n"
               "# Commands and options");
}

static void section(const char *title)
{
    (void)printf("\n## %s\n", title);
}

static void subsection(const char *title)
{
    (void)printf("\n### %s\n", title);
}

static void paragraph(const char *text)
{
    (void)putchar('\n');
    put_prose(text);
}

static void code(const char *line, bool runnable)
{
    (void)printf("\n```%s\n%s\n```\n", runnable ? "sh" : "text", line);
}

static void option(const char *form, const char *help)
{
    (void)printf("\n- `%s`: ", form);
    put_prose(help);
}

const manual_style manual_markdown = {begin, section, subsection, paragraph, code, option};
