#include "cli/output/palette.h"

#include "base/embedded.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ENTRY_WIDTH = 7,     /* a space and six digits */
    LOST_MODULUS = 65521 /* as in the Python package; exact for up to 15 species */
};

extern const EmbeddedFile palette_file[];

Colour palette_colour(const Regions *regions, int region) {
    const Region *facts = &regions->list[region];
    char *heading = text_format("\n%s ", outcome_names[facts->outcome]);
    const char *entries = strchr(strstr(palette_file[0].text, heading), ' ');
    free(heading);
    size_t count = strcspn(entries, "\n") / ENTRY_WIDTH;
    size_t lost = 0;
    for (int species = 0; facts->survives && species < regions->species_count; species++) {
        lost = (2 * lost + !facts->survives[species]) % LOST_MODULUS;
    }
    size_t place = lost < count || count < 2 ? lost : 1 + lost % (count - 1);
    return (Colour)strtoul(entries + place * ENTRY_WIDTH, NULL, 16);
}

static unsigned channel(Colour colour, int which) {
    return colour >> (16 - 8 * which) & 0xff;
}

Colour palette_ink(Colour background) {
    unsigned luma =
        299 * channel(background, 0) + 587 * channel(background, 1) + 114 * channel(background, 2);
    return luma > 140000 ? 0x000000 : 0xffffff;
}

/* The nearest of xterm's 256: a cube of levels 0, 95, 135 ... 255, and greys 8, 18 ... 238. */
static unsigned nearest_indexed(Colour colour) {
    unsigned red = channel(colour, 0);
    if (colour == red * 0x010101 && red >= 8 && red <= 238) {
        return 232 + (red - 3) / 10;
    }
    unsigned index = 0;
    for (int which = 0; which < 3; which++) {
        unsigned level = channel(colour, which);
        index = 6 * index + (level < 115 ? level >= 48 : (level - 35) / 40);
    }
    return 16 + index;
}

static void select_layer(int layer, Colour colour) {
    const char *depth = getenv("COLORTERM");
    if (depth && (strcmp(depth, "truecolor") == 0 || strcmp(depth, "24bit") == 0)) {
        printf("\033[%d;2;%u;%u;%um", layer, channel(colour, 0), channel(colour, 1),
               channel(colour, 2));
    } else {
        printf("\033[%d;5;%um", layer, nearest_indexed(colour));
    }
}

void palette_select(Colour foreground, Colour background) {
    select_layer(38, foreground);
    select_layer(48, background);
}

void palette_reset(void) {
    fputs("\033[0m", stdout);
}
