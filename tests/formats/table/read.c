#include "formats/table/read.h"

#include "formats/table/column_names.h"
#include "tests/check.h"

static Status read_column(double **values, TextTable *text_table, const char *bytes, size_t size)
{
    FILE *file = fmemopen((void *)bytes, size, "rb");
    Status status = text_table_read(text_table, file);
    fclose(file);
    TRY(status);
    int column;
    TRY(text_table_find(&column, text_table, "z"));
    return text_table_values(values, text_table, column);
}

static void check_table(const char *bytes, size_t size)
{
    SCOPED(text_table_free) TextTable text_table = {0};
    OWNED double *z = NULL;
    assert_ok(status_within(bytes, read_column(&z, &text_table, bytes, size)));
    assert_int_equal(text_table.rows, 2);
    assert_true(z && z[0] == -1.5 && z[1] == 2e-6);
    assert_string_equal(text_table.unit[text_table_column(&text_table, "z")], "µm");
}

TEST(every_way_of_saving_gives_the_same_values)
{
    const char *const tables[] = {
        "# z: µm\n# n: 1\nz\tn\n-1.5\t3\n2e-06\t4\n",
        "\uFEFFz [µm],n\r\n-1.5,3\r\n2E-6,4\r\n",
        "z (\xb5m);n\r-1,5;3\r0,000002;4",
        "Gas jet 7, shot 12\n\nN  Z [µm]\n\n 3  \u22121.5\n 4  2D-6  # last\n\n",
        "\"n\",\"z [µm]\",\n\"3\",\"-1,5\",\n,,\n\"4\",\"2e-6\",\n",
        "z\tn\n[µm]\t[1]\n-1.5\t3\n2e-6\t4\n\x1a",
        "```\nz,n\nµm,-\n-1.5,3\n2e-6,4\n```\n",
        "# z[µm] n\n-1.5 3\n2e-6 4\n",
        "z [µm]|n|note\n-1.5|3|first\nz [µm]|n|note\n2e-6|4|second\n",
        ",n,z [µm]\n0,3,-1.5\n1,4,2e-6\n",
        "\"z [µm]\" \"n\"\n\"1\" -1.5 3\n\"2\" 2e-6 4\n",
        "   z [µm]  n\n0    -1.5  3\n1    2e-6  4\n",
        "% z (µm) n (1e18 cm^-3)\n% 9 9\n-1.5 3\n2×10⁻⁶ 4\n",
        "Gas jet\n// z [µm],n\n-1.5 3\n2e-6 4\n",
        "# n z[µm]\n# measured on Monday\n3,-1.5\n4,2e-6\n",
        "# columns: n z\n# units: 1e18 cm^-3 µm\n3 -1.5\n4 2e-6\n",
        "electron density [cm^-3] z [µm]\n3 -1.5\n4 2e-6\n",
        "n,z\n,µm\n3,-1.5\n4,2e-6\n",
        "z,n\nµm,\n-1.5,3\n2e-6,4\n",
        "z,n\nµm,cm^-3\nshot 1,shot 1\n-1.5,3\n2e-6,4\n",
        "z [µm],n,comment\n# fs\n-1.5,3\n2e-6,4\n",
        "z,n\nµm,counts\n-1.5,3\n2e-6,4\n",
        "w z uz\n1 µm 1\n3 -1.5 0\n4 2e-6 0\n",
        "x uz z\nµm µm\n0 0 -1.5\n0 0 2e-6\n",
        "x  n  z\n      µm\n0  0  -1.5\n0  0  2e-6\n",
        "# 800 nm\nz [µm],n,\n-1.5,3,7\n2e-6,4,8\n",
        "z [µm],n,note\n-1.5,3,\n2e-6,4,\n",
        "Shot 12\nz [µm]\n-1.5\n2e-6\n",
    };
    for (int n = 0; n < LENGTH(tables); n++)
        check_table(tables[n], strlen(tables[n]));
    static const unsigned short marked[] = u"\uFEFFz [µm]\tn\r\n-1.5\t3\r\n2e-6\t4\r\n";
    check_table((const char *)marked, sizeof marked - 2);
    check_table((const char *)(marked + 1), sizeof marked - 4);
}

TEST(thousands_may_be_marked_where_that_leaves_no_doubt)
{
    const char *const table = "n;z\n1 000;2\n1;1,200.5\n1;-1.200,5\n1;1 200,5\n1;1,200,500\n1;1'200\n";
    SCOPED(text_table_free) TextTable text_table = {0};
    OWNED double *z = NULL;
    assert_ok(read_column(&z, &text_table, table, strlen(table)));
    assert_int_equal(text_table.rows, 6);
    assert_memory_equal(z, ((double[]){2, 1200.5, -1200.5, 1200.5, 1200500, 1200}), 6 * sizeof *z);
}

TEST(a_name_tells_the_quantity_and_perhaps_the_unit)
{
    const struct {
        const char *name;
        Meaning meaning;
        const char *unit;
    } cases[] = {{"z/mm", MEANS_Z, "mm"},
                 {"z_mm", MEANS_Z, "mm"},
                 {"Z / µm", MEANS_Z, "µm"},
                 {"Position in mm", MEANS_POSITION, "mm"},
                 {"n_e", MEANS_DENSITY, ""},
                 {"n_e/cm3", MEANS_DENSITY, "/cm3"},
                 {"ne_1e18cm3", MEANS_DENSITY, "1e18/cm3"},
                 {"n×10¹⁸ cm⁻³", MEANS_DENSITY, "×10¹⁸ cm⁻³"},
                 {"n/n_c", MEANS_DENSITY, "n_c"},
                 {"u_x", MEANS_UX, ""},
                 {"pz_MeV/c", MEANS_PZ, "MeV/c"},
                 {"Weight", MEANS_WEIGHT, ""},
                 {"z_err", MEANS_UNKNOWN, ""},
                 {"Dichte/cm^-3", MEANS_UNKNOWN, "cm^-3"}};
    for (int n = 0; n < LENGTH(cases); n++) {
        ColumnName name = column_name_read(cases[n].name);
        if (name.meaning != cases[n].meaning || strcmp(name.unit, cases[n].unit) != 0)
            fail_msg("'%s' has the meaning %d and the unit '%s'", cases[n].name, name.meaning, name.unit);
    }
}

TEST(titles_above_a_table_without_a_header_are_no_names)
{
    const char *const tables[] = {"Density\n1\t2\n",
                                  "He jet\n1\t2\n",
                                  "Gas jet 7, shot 12\n1 2\n",
                                  "# measured on Monday\n1 2\n",
                                  "# 3 mm nozzle\n1,2\n",
                                  "0,1\n1.0,2.0\n",
                                  ",0,1\n0,1,2\n"};
    for (int n = 0; n < LENGTH(tables); n++) {
        SCOPED(text_table_free) TextTable text_table = {0};
        FILE *file = fmemopen((void *)tables[n], strlen(tables[n]), "rb");
        assert_ok(status_within(tables[n], text_table_read(&text_table, file)));
        fclose(file);
        assert_true(text_table.header_line < 0 && text_table.rows == 1 &&
                    text_table.columns - text_table.has_index == 2);
    }
}

TEST(what_is_in_doubt_is_refused_with_its_line)
{
    const char *const cases[][2] = {
        {"z;n\n1,234;3\n2;4\n", "line 2: the mark in '1,234'"},
        {"z;n\n0,5;3\n1.234;4\n", "line 3: the mark in '1.234'"},
        {"z,n\n1,3\n2,4\n5,6,7\n", "line 4 has 3 cells"},
        {"z n m\n1 2 3\n4 5 6\n7 8\n", "line 4 has 2 cells"},
        {"z\tn\n1\t3\n2x\t4\n", "line 3: '2x'"},
        {"z,n\nabout 1,3\n2,4\n", "line 2: 'about 1'"},
        {"z,n\n1,3\n#N/A,4\n", "line 3: '#N/A'"},
        {"z;n\n0,5;1,25\n1.20,5;4,75\n", "line 3: '1.20,5'"},
        {"zz\tn\n1\t3\n", "did you mean 'zz'"},

        {"z,n\n0,1,3\n1,2,4\n", "line 1 looks like a header, but has 2 name(s) for 3 columns"},
        {"id,z,n\n1,3\n2,4\n", "line 1 looks like a header"},
        {"# n z comment\n1 3\n2 4\n", "line 1 looks like a header"},
        {"a b\n1 2 3\n", "line 1 looks like a header"},
        {"z\n1,5\n2,5\n", "write decimals with a point"},
        {"z n T\neV K\n1 2 3\n", "line 2 has 2 unit(s) for 3 columns"},
        {"z [um],n\nmm,-\n1,2\n", "line 2 gives the column z the unit 'mm'"},
        {"# z n\n1 3\n# n z\n4 2\n", "line 3 gives the columns other names"},
        {"# z: m\nz n\n1 3\n# z: mm\nz n\n2 4\n", "line 4 changes the unit"},
        {"only words\n", "no row of numbers"},
    };
    for (int n = 0; n < LENGTH(cases); n++) {
        SCOPED(text_table_free) TextTable text_table = {0};
        OWNED double *z = NULL;
        assert_fails_with(read_column(&z, &text_table, cases[n][0], strlen(cases[n][0])), cases[n][1]);
    }
}

RUN_TESTS(cmocka_unit_test(every_way_of_saving_gives_the_same_values),
          cmocka_unit_test(thousands_may_be_marked_where_that_leaves_no_doubt),
          cmocka_unit_test(a_name_tells_the_quantity_and_perhaps_the_unit),
          cmocka_unit_test(titles_above_a_table_without_a_header_are_no_names),
          cmocka_unit_test(what_is_in_doubt_is_refused_with_its_line))
