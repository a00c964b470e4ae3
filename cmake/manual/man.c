/* The reference in roff, for man. */
#include "cli/help.h"
#include "manual.h"

#include <ctype.h>
#include <utf8proc.h>

static void put_line(const char *text)
{
    (void)fputs("\\&", stdout); /* lets the line start with a full stop */
    while (*text) {
        utf8proc_int32_t letter = 0;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &letter);
        text += size > 0 ? size : 1;
        if (letter == '-')
            (void)fputs("\\-", stdout);
        else if (letter == '\\')
            (void)fputs("\\e", stdout);
        else if (letter == '\'')
            (void)fputs("\\(aq", stdout);
        else if (letter > 0x7F)
            (void)printf("\\[u%04X]", (unsigned)letter);
        else
            (void)putchar(letter);
    }
    (void)putchar('\n');
}

static void begin(void)
{
    (void)printf(".TH EPIFIT 1 \"\" \"epifit %s\" \"User Commands\"\n.nh\n.ad l\n"
                 ".SH NAME\nepifit \\- " CLI_PURPOSE "\n"
                 ".SH SYNOPSIS\n.B epifit\n.I COMMAND\n.RI [ ARGUMENT ...]\n"
                 ".SH DESCRIPTION\n",
                 epifit_version());
}

static void section(const char *title)
{
    (void)fputs(".SH ", stdout);
    for (; *title; title++)
        (void)putchar(toupper((unsigned char)*title));
    (void)putchar('\n');
}

static void subsection(const char *title)
{
    (void)fputs(".SS ", stdout);
    put_line(title);
}

static void paragraph(const char *text)
{
    (void)puts(".PP");
    put_line(text);
}

static void code(const char *line, bool runnable)
{
    (void)puts(runnable ? ".IP\n.ft B" : ".ft B");
    put_line(line);
    (void)puts(".ft R");
}

static void option(const char *form, const char *help)
{
    (void)puts(".TP");
    (void)fputs("\\fB", stdout);
    put_line(form);
    (void)fputs("\\fR", stdout);
    put_line(help);
}

const manual_style manual_man = {begin, section, subsection, paragraph, code, option};
