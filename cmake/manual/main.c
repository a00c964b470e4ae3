#include "commands/framework/console.h"
#include "manual.h"

#include "cli/terminal.h"

#include <string.h>

int main(int count, char **words)
{
    ef_front_end front = cli_front_end();
    ef_call call = {.front = &front};
    const char *kind = count == 2 ? words[1] : "";
    if (strcmp(kind, "man") == 0) {
        manual_write_reference(&call, &manual_man);
    } else if (strcmp(kind, "markdown") == 0) {
        manual_write_reference(&call, &manual_markdown);
    } else if (strcmp(kind, "bash") == 0) {
        manual_write_completion();
    } else {
        (void)fputs("Usage: epifit-manual man|markdown|bash\n", stderr);
        return 2;
    }
    epifit_error error;
    epifit_status status = ef_console_print(stdout, "", &error);
    if (status != EPIFIT_OK)
        ef_console_error(&call, &error);
    ef_call_free(&call);
    return status == EPIFIT_OK ? 0 : 1;
}
