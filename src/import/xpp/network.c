#include "import/xpp/network.h"

#include "import/xpp/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ELEMENTS = 10000
};

/* The next argument, less the comma or bracket after it. */
static const char *take_argument(Draft *draft, const char **rest) {
    size_t length = strcspn(*rest, "(,)");
    const char *argument = arena_text(&draft->arena, *rest, length);
    *rest += length + ((*rest)[length] != '\0');
    return argument;
}

static long take_size(Draft *draft, const char **rest) {
    char *end = NULL;
    long size = strtol(take_argument(draft, rest), &end, 10);
    return *end || size > MOST_ELEMENTS ? 0 : size;
}

static Name *take_name(Listing *listing, const char **rest, NameKind lowest, NameKind highest) {
    const char *word = take_argument(listing->draft, rest);
    Name *name = listing_find(listing, word, strlen(word));
    return name && name->kind >= lowest && name->kind <= highest ? name : NULL;
}

static bool read_network(Listing *listing, const char *rest, bool is_matrix, Network *network) {
    Draft *draft = listing->draft;
    network->ends = (char)(is_matrix ? 'm' : tolower((unsigned char)*take_argument(draft, &rest)));
    long first = take_size(draft, &rest);
    long second = take_size(draft, &rest);
    network->count = is_matrix ? second : first;
    network->reach = is_matrix ? first : second;
    network->weights = take_name(listing, &rest, NAME_TABLE, NAME_TABLE);
    network->source = take_name(listing, &rest, NAME_VARIABLE, NAME_FIXED);
    return !*rest && first > 0 && second > 0 && network->weights && network->source &&
           (is_matrix || (network->ends && strchr("ep0", network->ends)));
}

Network *network_open(Listing *listing, Name *name) {
    static const char *const kinds[] = {"conv", "mmult", NULL};
    Draft *draft = listing->draft;
    if (name->network || draft_is_refused(draft)) {
        return name->network;
    }
    const char *rest = name->formula.text;
    const char *word = take_argument(draft, &rest);
    int kind = names_find_any_case(kinds, word);
    Network network = {0};
    if (kind < 0) {
        draft_refuse(draft, *name->formula.offsets,
                     "special '%s' is not read; only conv and mmult are", word);
    } else if (!read_network(listing, rest, kind == 1, &network)) {
        draft_refuse(draft, *name->formula.offsets, "these are not the arguments that %s takes",
                     word);
    } else {
        draft_work(draft, (size_t)network.count);
        network.elements = arena_allocate(&draft->arena, (size_t)network.count, sizeof(Entry *));
        name->network = arena_allocate(&draft->arena, 1, sizeof network);
        *name->network = network;
    }
    return name->network;
}

static const Tree *member(Listing *listing, const Name *network, const Name *first, long place) {
    const Name *name = listing_shift(listing, first, place);
    if (!name) {
        draft_refuse(listing->draft, network->entry->offset,
                     "no name is declared %ld places after '%s'", place, first->entry->name);
    }
    return tree_entry(listing->draft, (name ? name : first)->entry);
}

/* Which of the row a convolution takes at this place, or -1 for none. */
static long neighbour(const Network *network, long place) {
    long count = network->count;
    if (network->ends == 'p') {
        return (place % count + count) % count;
    }
    if (network->ends == 'e' && labs(place) < 2 * count) {
        return labs(place) < count ? labs(place) : labs(2 * count - 2 - labs(place));
    }
    return place < count && place >= 0 ? place : -1;
}

static const Tree *write_sum(Listing *listing, const Name *name, long element) {
    Draft *draft = listing->draft;
    const Network *network = name->network;
    bool is_matrix = network->ends == 'm';
    const Tree *sum = tree_number(draft, 0);
    long terms = is_matrix ? network->reach : 2 * network->reach + 1;
    for (long term = 0; term < terms && !draft_is_refused(draft); term++) {
        long place = is_matrix ? term : neighbour(network, element + term - network->reach);
        if (place < 0) {
            continue;
        }
        const Tree *input = member(listing, name, network->source, place);
        const Tree *weight =
            xpp_table_point(draft, network->weights, is_matrix ? element * terms + term : term);
        sum = tree_binary(draft, TREE_ADD, sum, tree_binary(draft, TREE_MULTIPLY, weight, input));
    }
    return sum;
}

const Tree *network_element(Listing *listing, Name *name, long element, size_t offset) {
    Draft *draft = listing->draft;
    Network *network = name->network;
    if (element < 0 || element >= network->count) {
        draft_refuse(draft, offset, "'%s' has no element %ld", name->entry->name, element);
    }
    if (draft_is_refused(draft)) {
        return tree_number(draft, 0);
    }
    if (!network->elements[element]) {
        network->elements[element] = draft_add_made_up(
            draft, ENTRY_DEFINITION, draft_format(draft, "%s_%ld", name->entry->name, element),
            name->entry->offset);
        network->elements[element]->value = write_sum(listing, name, element);
    }
    return tree_entry(draft, network->elements[element]);
}
