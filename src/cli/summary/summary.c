#include "cli/summary/summary.h"

#include "cli/options/command.h"
#include "cli/summary/summary_json.h"
#include "cli/summary/summary_text.h"

bool summary_print(const char *path, bool json, Error *error) {
    Findings findings;
    bool ok = findings_gather(path, &findings, error);
    if (ok) {
        (json ? summary_print_json : summary_print_text)(&findings);
    }
    findings_release(&findings);
    return ok;
}

static bool run_summary(const Arguments *arguments, Error *error) {
    return summary_print(arguments_operand(arguments), arguments_has(arguments, "json"), error);
}

const Command command_summary = {
    .name = "summary",
    .operand = "FILE.h5",
    .summary = "Show a result's progress, outcomes and checks, with a map",
    .details = "It also works while the run goes on. Shares are of the finished instances.\n"
               "\n"
               "Examples:\n"
               "  ecosweep summary map.h5\n"
               "  ecosweep summary map.h5 --json",
    .options = {{"json", 0, NULL, "print the figures as JSON, without the map"}},
    .run = run_summary,
};
