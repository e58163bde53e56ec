#include "campaign/network_table.h"

#include "scratch.h"

static SbcNetwork *parse(const char *text, guint warning_count, GError **error)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    SbcNetwork *network = sbc_network_parse("cells.csv", text, warnings, error);
    assert_int_equal(warnings->len, warning_count);
    return network;
}

TEST(every_export_gives_the_same_cell)
{
    static const char *const exports[] = {
        "site,cell,tac,latitude,longitude,radius,mme\nHill,001-01:0x1234501,17,52.5,-13.25,1.5,10."
        "0.0.1 10.0.0.2\n",
        "Cells\n;;\nSite name;MCC;MNC;ECI;TAC;Lon;Lat;Radius "
        "(km);MME\nHill;1;1;19088641;17;-13,25;52,500;1,500;\"10.0.0.2;10.0.0.1\"\n",
        "Name\tPLMN\teNB ID\tLocal cell ID\tTAC (hex)\tLat\tLng\tRange [m]\tMME 1\tMME "
        "2\nHill\t00101\t74565\t1\t11\t52.5\t-13.25\t1500\t10.0.0.1\t10.0.0.2\n",
        "Site,Cell ID,ECGI,TAI,Latitude,Longitude,radius_km,MME "
        "IP\nHill,1,001011234501,001-01:17,\"52,5\",-13.25,1.5,10.0.0.1\n"
        "Hill,1,001011234501,001-01:17,52.5,-13.25,1.5,10.0.0.2\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(exports); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SbcNetwork) network = parse(exports[i], 0, &error);
        g_assert_no_error(error);
        g_assert(network);
        assert_int_equal(network->count, 1);
        const SbcNetworkCell *cell = sbc_network_find(network, sbc_cell(0x00f110, 0x1234501));
        assert_non_null(cell);
        assert_string_equal(cell->site, "Hill");
        assert_int_equal(cell->tac, 17);
        assert_true(cell->position.latitude == 52.5 && cell->position.longitude == -13.25);
        assert_true(cell->radius == 1.5F);
        assert_int_equal(cell->pool->count, 2);
    }
}

TEST(what_is_not_known_is_left_open)
{
    g_autoptr(SbcNetwork) network =
        parse("cell,tac,lat,lon,mme\n001-01:1,,,,\n001-01:2,-,0,0,-\n", 0, NULL);
    assert_int_equal(network->count, 2);
    assert_false(network->has_positions || network->has_tacs || network->has_pools);
    g_autoptr(SbcNetwork) disputed = parse("cell,tac\n001-01:1,5\n001-01:1,6\n", 1, NULL);
    assert_int_equal(disputed->cells[0].tac, 5);
}

TEST(a_mistake_names_its_line_and_column)
{
    static const char *const cases[][2] = {
        { "", "cells.csv:1: no header names the cells" },
        { "mcc,mnc,tac\n1,1,1\n", "no header names the cells" },
        { "cell,tac\n", "cells.csv: it lists no cells" },
        { "cell,lat\n001-01:1,5\n", "cells.csv:1: the header has only one of" },
        { "cell,tac\n001-01:1,5\n2,5\n", "cells.csv:3: cell: \"2\" is not a cell" },
        { "cell,TAC\n001-01:1,65536\n", "cells.csv:2: TAC: \"65536\"" },
        { "mcc,mnc,enb,local id\n1,1,5,256\n", "cells.csv:2: local id: \"256\"" },
        { "mcc,mnc,eci\n1,x,5\n", "cells.csv:2: \"1\" and \"x\" are not an MCC and an MNC" },
        { "cell,lat,lon\n001-01:1,91,0\n", "cells.csv:2: lat: \"91\" is not a number from -90" },
        { "cell,lat,lon\n001-01:1,nan,0\n", "lat: \"nan\"" },
        { "cell,lat,lon\n001-01:1,5,\n", "lon: \"\"" },
        { "cell,lat,lon\n001-01:1,52,5,13,2\n", "cells.csv:2: \"13\" is in column 4" },
        { "cell,radius\n001-01:1,1500\n", "radius: \"1500\" is not a number from 0 to 200" },
        { "cell,mme\n001-01:1,north\n", "mme: \"north\" is not an IPv4" },
        { "cell,site\n001-01:1,\"Hill\n", "cells.csv:2: a quotation mark" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SbcNetwork) network = parse(cases[i][0], 0, &error);
        assert_message(network ? NULL : error->message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_export_gives_the_same_cell),
        cmocka_unit_test(what_is_not_known_is_left_open),
        cmocka_unit_test(a_mistake_names_its_line_and_column),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
