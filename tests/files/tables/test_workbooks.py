import io
import zipfile

import openpyxl
import pytest

from pwcore import InputError
from tests.files.making import boxes, notes, read, refusal, survey, table, workbook, zipped

POINTS = [["type", "name", "x"], ["candidate", "A", 1], ["candidate", "B", 3]]


def merged(rows, *ranges):
    book = openpyxl.load_workbook(io.BytesIO(workbook(data=rows)))
    for cells in ranges:
        book.active.merge_cells(cells)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def with_results(rows, *results, calculated):
    """The formulas' saved results, in order. Unless `calculated`, the file asks to be calculated when it is opened."""
    with zipfile.ZipFile(io.BytesIO(workbook(data=rows))) as archive:
        parts = {name: archive.read(name).decode().replace("<v></v>", "<v />") for name in archive.namelist()}
    for result in results:
        sheet = parts["xl/worksheets/sheet1.xml"]
        parts["xl/worksheets/sheet1.xml"] = sheet.replace("<v />", f"<v>{result}</v>", 1)
    if calculated:
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', "")
    return zipped(parts)


def test_merged_types_points_and_a_title():
    rows = [["Poll of May"], ["type", "name", "x_min", "x_max"], ["candidate", "A", 1], [None, "B", 3, 3]]
    election = read(
        merged([*rows, ["voter", None, 0, 2], [None, None, None, 4]], "A1:D1", "A3:A4", "C3:D3", "A5:A6", "C5:C6")
    )
    assert ([each.position for each in election.candidates], boxes(election)) == ([(1,), (3,)], [(0, 2), (0, 4)])


def test_a_header_of_two_rows():
    rows = [["type", "name", "tax"], [None, None, "min", "max"], ["candidate", "A", 1, 1], ["candidate", "B", 3, 3]]
    election = read(merged([*rows, ["voter", None, 0, 2]], "A1:A2", "B1:B2", "C1:D1"))
    assert (election.issues, boxes(election)) == (("tax",), [(0, 2)])


def test_a_tall_row_is_one_respondent():
    columns, said = table(merged([["id", "lr"], [1, 5], [], [2, 7]], "A2:A3", "B2:B3"))
    assert columns == {"id": ["1", "2"], "lr": ["5", "7"]}
    assert "nothing but merged cells" in said


def test_zeros_in_place_of_results_are_refused():
    rows = [*POINTS, ["voter", None, "=1+1"]]
    assert "row 4, column 'x': '=1+1' is a formula that was never" in refusal(with_results(rows, 0, calculated=False))


def test_a_result_of_zero_that_was_calculated_is_read():
    content = with_results([*POINTS, ["voter", None, "=1-1"], ["voter", None, "=1+1"]], 0, 2, calculated=True)
    assert (boxes(read(content)), notes(content)) == ([(0, 0), (2, 2)], "")


@pytest.mark.parametrize(("results", "calculated"), [((0, 2), False), ((0, 0), True)])
def test_a_doubtful_zero_is_noted(results, calculated):
    content = with_results([*POINTS, ["voter", None, "=1-1"], ["voter", None, "=1+1"]], *results, calculated=calculated)
    assert "cell C4 was saved as 0" in notes(content)


def test_an_issue_of_nothing_but_formulas_is_not_passed_over():
    rows = [[*POINTS[0], "y"], [*POINTS[1], "=1"], [*POINTS[2], "=2"], ["voter", None, 2, "=3"]]
    assert "column 'y'" in refusal(workbook(data=rows))


def test_formulas_matter_only_in_the_columns_that_are_used():
    content = workbook(data=[["lr", "region"], [2, "North"], [5, "=B2"]])
    assert boxes(survey(content)[0]) == [(2, 2), (5, 5)]
    with pytest.raises(InputError, match="never calculated"):
        survey(content, where={"region": "North"})
