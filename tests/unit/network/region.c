#include "network/region.h"

#include "unit.h"

#include <math.h>

#define POLYGON(...)                                                                               \
    {                                                                                              \
        (SbcPoint[]){ __VA_ARGS__ }, sizeof((SbcPoint[]){ __VA_ARGS__ }) / sizeof(SbcPoint), 0     \
    }

static const SbcRegion *region_of(SbcArena *arena, const SbcFigure *figure)
{
    return sbc_region_new(arena, (SbcFigures){ figure, 1 });
}

TEST(a_notch_is_outside)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcFigure u =
        POLYGON({ 0, 0 }, { 0, 3 }, { 3, 3 }, { 3, 2 }, { 1, 2 }, { 1, 1 }, { 3, 1 }, { 3, 0 });
    const SbcRegion *region = region_of(arena, &u);
    assert_true(sbc_region_holds(region, (SbcPoint){ 2, 0.5 }));
    assert_true(sbc_region_holds(region, (SbcPoint){ 1, 0.5 })); /* level with two corners */
    assert_false(sbc_region_holds(region, (SbcPoint){ 2, 1.5 }));
    assert_true(sbc_region_is_within(region, (SbcPoint){ 2, 1.5 }, 56));
    assert_false(sbc_region_is_within(region, (SbcPoint){ 2, 1.5 }, 55));
}

TEST(edges_take_the_short_way_round)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcFigure fiji = POLYGON({ -17, 179 }, { -17, -179 }, { -16, -179 }, { -16, 179 });
    const SbcRegion *region = region_of(arena, &fiji);
    assert_true(sbc_region_holds(region, (SbcPoint){ -16.5, -179.5 }));
    assert_true(sbc_region_holds(region, (SbcPoint){ -16.5, 180 }));
    assert_false(sbc_region_holds(region, (SbcPoint){ -16.5, 0 }));
    assert_true(sbc_region_is_within(region, (SbcPoint){ -16.5, -178.95 }, 6));

    SbcFigure arctic = POLYGON({ 80, 0 }, { 80, 120 }, { 80, -120 });
    assert_true(sbc_region_holds(region_of(arena, &arctic), (SbcPoint){ 85, -60 }));
    assert_false(sbc_region_holds(region_of(arena, &arctic), (SbcPoint){ 75, -60 }));
}

TEST(a_circle_is_round_far_north_too)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcFigure circle = { &(SbcPoint){ 78, 15 }, 1, 10 };
    const SbcRegion *region = region_of(arena, &circle);
    assert_true(sbc_region_holds(region, (SbcPoint){ 78, 15.42 })); /* 9.7 km */
    assert_false(sbc_region_holds(region, (SbcPoint){ 78.1, 15 })); /* 11.1 km */
    assert_true(fabs(sbc_region_distance(region, (SbcPoint){ 78.1, 15 }) - 1.12) < 0.01);
}

TEST(the_index_agrees_with_a_look_at_every_edge)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcPoint corners[200];
    double reaches[G_N_ELEMENTS(corners)];
    for (size_t i = 0; i < G_N_ELEMENTS(corners); i++) {
        double angle = 2 * G_PI * (double)i / G_N_ELEMENTS(corners);
        reaches[i] = g_rand_double_range(rand, 0.2, 1);
        corners[i] = (SbcPoint){ 60 + reaches[i] * sin(angle),
                                 sbc_east_of(179.8 + reaches[i] * cos(angle), 0) };
    }
    const SbcRegion *star = region_of(arena, &(SbcFigure){ corners, G_N_ELEMENTS(corners), 0 });
    for (int round = 0; round < 4000; round++) {
        size_t ray = (size_t)round % G_N_ELEMENTS(corners);
        double share = g_rand_double_range(rand, 0, 3);
        SbcPoint point = { 60 + share * (corners[ray].latitude - 60),
                           sbc_east_of(179.8 + share * sbc_east_of(corners[ray].longitude, 179.8),
                                       0) };
        assert_int_equal(sbc_region_holds(star, point), share < 1);
        double km = sbc_region_distance(star, point);
        assert_true(sbc_region_is_within(star, point, km));
        assert_true(km == 0 || !sbc_region_is_within(star, point, km * 0.99));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_notch_is_outside),
        cmocka_unit_test(edges_take_the_short_way_round),
        cmocka_unit_test(a_circle_is_round_far_north_too),
        cmocka_unit_test(the_index_agrees_with_a_look_at_every_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
