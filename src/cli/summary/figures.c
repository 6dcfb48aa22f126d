#include "cli/summary/figures.h"

#include "cli/output/terminal.h"

Amount figures_percent(uint64_t part, uint64_t whole) {
    double share = 100 * (double)part / (double)whole;
    const char *bound = "";
    if (part > 0 && part < whole && (share < 0.01 || share > 99.99)) {
        bound = share < 1 ? "<" : ">";
        share = share < 1 ? 0.01 : 99.99;
    }
    Amount figure;
    snprintf(figure.text, sizeof figure.text, "%s%.2f%%", bound, share);
    return figure;
}

void figures_print_padded(const char *text, int width) {
    int padding = width - terminal_text_width(text);
    terminal_print(stdout, "%s%*s", text, padding > 0 ? padding : 0, "");
}
