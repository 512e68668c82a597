/* liquid encode|decode SCHEME BYTES: the input is a message, then the errors to add to its encoding.
   The output is the message as decoded. */

#include <liquid/liquid.h>

#include "harness.h"

static fec code;
static unsigned char *message, *coded, *decoded;
static size_t length;

static void encode(void) { fec_encode(code, length, message, coded); }

static void decode(void) { fec_decode(code, length, coded, decoded); }

int main(int count, char **arguments) {
    if (count != 4) {
        return 2;
    }
    size_t total;
    code = fec_create(liquid_getopt_str2fec(arguments[2]), NULL);
    length = atoi(arguments[3]);
    message = read_input(&total);
    coded = malloc(total);
    decoded = malloc(length);
    encode();
    for (size_t index = length; index < total; index++) {
        coded[index - length] ^= message[index];
    }
    measure(strcmp(arguments[1], "encode") ? decode : encode);
    decode();
    return fwrite(decoded, 1, length, stdout) != length;
}
