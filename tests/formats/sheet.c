#include "formats/sheet.h"

#include "tests/check.h"

static Status read_column(double **values, Sheet *sheet, const char *bytes, size_t size)
{
    FILE *file = fmemopen((void *)bytes, size, "rb");
    Status status = sheet_read(sheet, file);
    fclose(file);
    TRY(status);
    int column;
    TRY(sheet_find(&column, sheet, "z"));
    return sheet_values(values, sheet, column);
}

static void check_table(const char *bytes, size_t size)
{
    SCOPED(sheet_free) Sheet sheet = {0};
    OWNED double *z = NULL;
    assert_ok(read_column(&z, &sheet, bytes, size));
    assert_int_equal(sheet.rows, 2);
    assert_true(z && z[0] == -1.5 && z[1] == 2e-6);
    assert_string_equal(sheet.unit[sheet_column(&sheet, "z")], "µm");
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
    };
    for (int n = 0; n < LENGTH(tables); n++)
        check_table(tables[n], strlen(tables[n]));
    static const unsigned short marked[] = u"\uFEFFz [µm]\tn\r\n-1.5\t3\r\n2e-6\t4\r\n";
    check_table((const char *)marked, sizeof marked - 2);
    check_table((const char *)(marked + 1), sizeof marked - 4);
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
        {"z;n\n0,5;1,25\n1.200,5;4,75\n", "line 3: '1.200,5'"},
        {"zz\tn\n1\t3\n", "did you mean 'zz'"},
        {"only words\n", "no row has two numbers"},
    };
    for (int n = 0; n < LENGTH(cases); n++) {
        SCOPED(sheet_free) Sheet sheet = {0};
        OWNED double *z = NULL;
        assert_fails_with(read_column(&z, &sheet, cases[n][0], strlen(cases[n][0])), cases[n][1]);
    }
}

RUN_TESTS(cmocka_unit_test(every_way_of_saving_gives_the_same_values),
          cmocka_unit_test(what_is_in_doubt_is_refused_with_its_line))
