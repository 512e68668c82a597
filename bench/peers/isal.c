/* isal encode|rebuild: the input is ten data shards. The output is those and four parity shards.
   A rebuild makes the first four from the others. */

#include <erasure_code.h>

#include "harness.h"

enum { DATA = 10, PARITY = 4 };

static unsigned char tables[32 * DATA * PARITY], *shards[DATA + PARITY];
static size_t length;

static void encode(void) { ec_encode_data(length, DATA, PARITY, tables, shards, shards + DATA); }

static void rebuild(void) { ec_encode_data(length, DATA, PARITY, tables, shards + PARITY, shards); }

int main(int count, char **arguments) {
    if (count != 2) {
        return 2;
    }
    size_t total;
    unsigned char matrix[DATA + PARITY][DATA], inverse[DATA][DATA], *input = read_input(&total);
    length = total / DATA;
    unsigned char *all = memcpy(aligned_alloc(4096, (DATA + PARITY) * length), input, total);
    for (int index = 0; index < DATA + PARITY; index++) {
        shards[index] = all + index * length;
    }
    gf_gen_cauchy1_matrix(matrix[0], DATA + PARITY, DATA);
    ec_init_tables(DATA, PARITY, matrix[DATA], tables);
    if (strcmp(arguments[1], "encode") == 0) {
        measure(encode);
    } else {
        encode();
        memset(all, 0, PARITY * length);
        gf_invert_matrix(matrix[PARITY], inverse[0], DATA);
        ec_init_tables(DATA, PARITY, inverse[0], tables);
        measure(rebuild);
    }
    return fwrite(all, length, DATA + PARITY, stdout) != DATA + PARITY;
}
