/* The set operations, against bit masks. */
#include "unit.h"

#include "sbcap/set.h"

static SbcSet set_of(SbcArena *arena, uint32_t mask)
{
    uint64_t *items = sbc_arena_array(arena, uint64_t, 64);
    size_t count = 0;
    for (unsigned i = 64; i-- > 0;) { /* out of order, and each twice */
        if (mask >> (i % 32) & 1)
            items[count++] = i % 32;
    }
    return sbc_set_of(items, count, SBC_SET_OF_NUMBERS);
}

static uint32_t mask_of(SbcSet set)
{
    uint32_t mask = 0;
    for (size_t i = 0; i < set.count; i++) {
        assert_true(i == 0 || set.items[i - 1] < set.items[i]);
        mask |= 1U << set.items[i];
    }
    return mask;
}

TEST(operations_agree_with_masks)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    for (uint32_t x = 0; x < 64; x++) {
        for (uint32_t y = 0; y < 64; y++) {
            SbcSet a = set_of(arena, x);
            SbcSet b = set_of(arena, y);
            assert_int_equal(mask_of(sbc_set_union(arena, a, b)), x | y);
            assert_int_equal(mask_of(sbc_set_common(arena, a, b)), x & y);
            assert_int_equal(mask_of(sbc_set_without(arena, a, b)), x & ~y);
            assert_int_equal(sbc_set_equal(a, b), x == y);
            assert_int_equal(sbc_set_within(a, b), (x & ~y) == 0);
            assert_int_equal(sbc_set_overlaps(a, b), (x & y) != 0);
            sbc_set_remove(&a, b);
            assert_int_equal(mask_of(a), x & ~y);
            sbc_arena_reset(arena);
        }
    }
}

TEST(a_cell_belongs_to_the_enb_whose_id_it_begins_with)
{
    const SbcPlmn plmn = 0x00f110;
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcPlace cells[] = { sbc_cell(plmn, 0x1234500), sbc_cell(plmn, 0x1234580),
                         sbc_cell(plmn, 0xfffffff) };
    SbcPlace long_macro = sbc_enb(plmn, 0x1234580 >> 7, 21);
    SbcSet all = { cells, 3, SBC_CELLS };
    SbcSet known = { &long_macro, 1, SBC_ENBS };

    SbcSet owned = sbc_set_cells_of(arena, known, all);
    assert_int_equal(owned.count, 1);
    assert_int_equal(owned.items[0], cells[1]);

    SbcPlace wanted[] = { sbc_enb(plmn, 0x12345, 20), long_macro, sbc_enb(plmn, 0xfffff, 20) };
    SbcSet enbs = sbc_set_enbs(arena, all, known);
    assert_true(sbc_set_equal(enbs, (SbcSet){ wanted, 3, SBC_ENBS }));
    assert_int_equal(sbc_set_owners(arena, enbs, (SbcSet){ &cells[2], 1, SBC_CELLS }).count, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_agree_with_masks),
        cmocka_unit_test(a_cell_belongs_to_the_enb_whose_id_it_begins_with),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
