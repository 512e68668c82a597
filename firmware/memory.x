/* The board mps2-an386, which QEMU emulates. */
MEMORY
{
    FLASH : ORIGIN = 0x00000000, LENGTH = 1M
    RAM : ORIGIN = 0x20000000, LENGTH = 1M
}
