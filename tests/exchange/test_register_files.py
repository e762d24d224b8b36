"""How the files and sheets of a register are opened, linked to each other and passed on to the model."""

import pytest

import rbd
from rbd.loading import survey_register
from tests.exchange.surveying import DEVICES, SIFS, errors_of, load, on_functions, on_tags, outcome, survey

MATRIX = "Cause tag;A-1\nVoting;1oo1\nXV-1;X\nXV-2;X\n"


@pytest.mark.parametrize(
    ("text", "statements", "first_row"),
    [
        ("a,b,c,d,e;Tag;SC\n,,,,1;A;3\n,,,,2;B;3\n", "", ["a,b,c,d,e", "Tag", "SC"]),
        ("Tag;Odd,one,out\nA;P\n", "", ["Tag", "Odd,one,out"]),
        ("a,b,c,d,e\nf;g\nh;i\n", "", ["a,b,c,d,e"]),
        ("a;b\nc;d\ne,f,g,h\n", "", ["a", "b"]),
        ("a,b;c;d\n", 'sheet "a.csv" = ignore', ["a,b", "c", "d"]),
        (
            MATRIX.replace("Voting", "Voting,,,,").replace("XV-1", "XV-1,,,,"),
            'sheet "a.csv" = matrix',
            ["Cause tag", "A-1"],
        ),
    ],
    ids=["known headings", "only a tag", "most rows", "most rows again", "a sheet that is set aside", "a matrix"],
)
def test_the_separator_is_that_which_gives_known_headings_or_else_most_columns(tmp_path, text, statements, first_row):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    (sheet,) = survey_register(f'workbook "a.csv"\n{statements}', tmp_path).sheets
    assert [cell.text for (row, _), cell in sheet.cells.items() if row == 1] == first_row


def test_a_text_file_that_is_set_aside_is_listed_and_its_warnings_are_kept(tmp_path):
    (tmp_path / "a.csv").write_bytes("Größe;Preis\n1;2\n".encode("cp1252"))
    model = rbd.parse('workbook "a.csv"\nsheet "a.csv" = ignore\nF = series(A)', folder=tmp_path)
    assert [account.cells["ignored"] for account in model.declarations.accounts] == [4]
    assert [source.name for source in model.declarations.sources] == ["<text>", str(tmp_path / "a.csv")]
    assert "not_utf8" in [warning.code for warning in model.warnings]


def test_an_error_in_a_file_points_at_the_statement_that_names_the_file(tmp_path):
    assert errors_of(survey_register('\nworkbook "absent.csv"', tmp_path).errors) == ["cannot_read line 2"]
    with pytest.raises(rbd.RbdError) as caught:
        rbd.load(tmp_path / "absent.csv")
    assert not isinstance(caught.value, rbd.ModelError)


def test_only_a_workbook_without_a_model_file_is_told_where_its_map_goes(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("SIF,Tag,Voting,Probability,Odd\nF,A,1oo1,0.1,x\n", encoding="utf-8")
    found = rbd.load(path), rbd.parse('workbook "a.csv"', folder=tmp_path), survey_register("", workbooks=[path])
    assert ["rbd import" in " ".join(one.warnings) for one in found] == [True, False, False]


def test_a_survey_describes_an_unknown_workbook_unless_it_is_empty():
    assert [sheet.name for sheet in survey({"Empty": "", "Other": "Thing"}, start={}).sheets] == ["Other"]
    assert errors_of(survey({"Empty": ""}, start={}).errors) == ["no_heading_row line 1"]


def test_a_statement_may_pick_one_sheet():
    sheets = {"Old": "Tag|Probability//A|0.1", "New": "Tag|Probability//A|0.2"}
    model = load(sheets, "F = series(A)", {}, sheet='sheet "new"')
    assert model.nodes["A"].number("probability") == 0.2


def test_a_list_of_tags_is_read_only_if_it_names_the_devices():
    sheets = {
        "Devices": "Ref|Model|λDU (FIT)//D-1|P|100//D-2|V|900",
        "Tags": "Tag|Ref//PT-1/2|D-1//XV-1|D-2//XV-2|D-1//PLC-1|D-1",
        "Other": "Tag|Odd//XV-1|x",
    }
    found = survey(sheets, 'default(proof_test = 1 y)\nread "D-2" in "Ref" on "Tags" as "D-1"')
    assert outcome(found) == ["unread_sheet Other:A1,B1,A2,B2 F1"]
    assert found.model.nodes["XV-1"].type == "D-1"


def test_a_sheet_whose_names_are_only_the_types_a_and_b_holds_no_devices():
    assert outcome(survey({"Other": "Type|SFF//A|90%//B|99%"})) == ["unread_sheet Other:A1,B1,A2,B2,A3,B3 F1 F2"]


def test_a_column_of_parts_may_name_tags():
    model = load(on_tags("Solenoid", "", "", "PT-2"))
    assert {"XV-1", "PT-2"} <= set(model.scope("F1").order)


def test_two_columns_with_one_meaning_are_an_error():
    assert outcome(survey(on_tags("Proof test interval (y)", "2"))) == ["rival_columns Tags:D1"]


def test_the_values_of_every_sheet_reach_the_model():
    sheets = {
        "SIFs": on_functions("Sensor MTTR (h)", "4", "4")["SIFs"],
        "Basis": "Parameter|Value//Beta|10%//βD|Half of β//Demand mode|High",
    }
    model = load(sheets, "Extra = 1oo2(XV-1, XV-2)\nrequire Extra(sil = 1)")
    assert model.nodes["PT-1"].number("mttr") == 4
    assert model.nodes["Extra"].values["beta_d"].number == 0.05
    assert [item.values["demand"].word for item in model.declarations.requirements] == ["high"] * 3


def test_a_statement_gives_a_value_to_the_function_of_a_channel():
    sheets = {"Loops": "SIF|Tag|Voting|Probability|Comment//F|A|1oo1|0.01|Critical"}
    (requirement,) = load(sheets, 'read "Critical" as sil "3"', {}).declarations.requirements
    assert requirement.values["sil"].number == 3


@pytest.mark.parametrize(
    ("keyword", "statements", "findings"),
    [
        ("components", "", ["unread_sheet"]),
        ("components", 'sheet "Doc" = matrix', ["unread_sheet"]),
        ("workbook", "", ["unchecked_document"]),
    ],
)
def test_only_a_workbook_has_documents(keyword, statements, findings):
    sheets = {"Tags": "Tag|Probability//A-1|0.1", "Doc": MATRIX.replace(";", "|").replace("\n", "//")}
    found = survey(sheets, f"F = series(A-1)\n{statements}", {}, keyword)
    assert [(point.code, point.cells[-1]) for point in found.open_points] == [(code, (4, 1)) for code in findings]


def test_a_sheet_that_gives_logic_or_that_the_map_explains_is_no_document():
    columns, cells = "|Cause|Frequency (/yr)|TMEL (/yr)", "|Leak|0.1|1e-4"
    with_logic = {"SIFs": SIFS.replace("|SIL", f"|SIL{columns}").replace("XV-1|1", f"XV-1|1{cells}")}
    with_targets = {"Doc": f"SIF|RRF{columns}//F1|20{cells}"}
    for found in (survey(with_logic), survey(with_targets, 'sheet "Doc" = functions')):
        assert {point.code for point in found.open_points} == {"unread_column"}


def test_a_default_may_name_the_kind_that_any_sheet_gives():
    sheets = on_tags("Device", "", "", "", "Damper") | {"Devices": DEVICES}
    basis = {"Basis": "Parameter|Value|Remark//MTTR|8 h|Damper only//SC|2|Siren only"}
    model = load(sheets | basis, 'H: (kind = "siren", probability = 0.1)')
    assert sorted(model.declarations.defaults_for) == ["damper", "siren"]
