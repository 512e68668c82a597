/* linux_bch encode|decode M T SECTOR_BYTES SWAP: the input is sectors, each followed by its check bytes. */

#include "bch.h"
#include "harness.h"

static struct bch_control *code;
static unsigned char *input, *output;
static size_t length, sector;

static void encode(void) {
    memcpy(output, input, length);
    for (unsigned char *word = output; word < output + length; word += sector + code->ecc_bytes) {
        memset(word + sector, 0, code->ecc_bytes);
        bch_encode(code, word, sector, word + sector);
    }
}

static void decode(void) {
    unsigned positions[128];
    memcpy(output, input, length);
    for (unsigned char *word = output; word < output + length; word += sector + code->ecc_bytes) {
        for (int left = bch_decode(code, word, sector, word + sector, NULL, NULL, positions); left > 0; left--) {
            word[positions[left - 1] / 8] ^= 1 << positions[left - 1] % 8;
        }
    }
}

int main(int count, char **arguments) {
    if (count != 6 || !(code = bch_init(atoi(arguments[2]), atoi(arguments[3]), 0, atoi(arguments[5])))) {
        return 2;
    }
    sector = atoi(arguments[4]);
    input = read_input(&length);
    output = malloc(length);
    measure(strcmp(arguments[1], "encode") ? decode : encode);
    return fwrite(output, 1, length, stdout) != length;
}
