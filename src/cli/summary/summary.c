#include "cli/summary/summary.h"

#include "cli/options/command.h"
#include "cli/summary/summary_parts.h"
#include "store/layout.h"

#include <stdlib.h>

static bool print_census(Reader *reader, const Census *census, const SummaryMap *map, bool json,
                         Error *error) {
    bool is_single = census->sweep->instance_count == 1 && census->finished == 1;
    Block *instance = is_single ? block_create(reader, NULL, 0) : NULL;
    char *retry_solver = reader_text_attribute(reader, LAYOUT_RETRY_SOLVER);
    Summary summary = {
        .reader = reader,
        .sweep = census->sweep,
        .census = census,
        .map = map,
        .instance = instance,
        .retries = (int)reader_number_attribute(reader, LAYOUT_RETRIES, 0),
        .retry_solver = retry_solver ? retry_solver : "",
    };
    bool ok = !instance || block_read(instance, 0, error);
    if (ok) {
        (json ? summary_print_json : summary_print_text)(&summary);
    }
    free(retry_solver);
    block_destroy(instance);
    return ok;
}

bool summary_print(const char *path, bool json, Error *error) {
    Reader *reader = reader_open(path, error);
    if (!reader) {
        return false;
    }
    SummaryMap map = summary_map_plan(reader_sweep(reader));
    Census *census = census_take(reader, map.probes, map.probe_count, error);
    bool ok = census && print_census(reader, census, &map, json, error);
    census_destroy(census);
    summary_map_release(&map);
    reader_close(reader);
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
