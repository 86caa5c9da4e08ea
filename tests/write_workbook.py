#!/usr/bin/env python3
"""write_workbook.py OUT.xlsx NAME=CSV...: a workbook as Excel stores one (ECMA-376).

Texts are shared, and dates and times of day are counts of days that only their style marks.
"""
import csv
import datetime
import re
import sys
import zipfile
from xml.sax.saxutils import escape

STYLES = ('<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/>'
          '<numFmt numFmtId="165" formatCode="[Red]0.00&quot; kWh&quot;"/></numFmts>'
          '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="165"/>'
          '<xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="20"/></cellXfs></styleSheet>')
TIMES = [("%Y-%m-%d %H:%M", 1), ("%Y-%m-%d", 2), ("%H:%M", 3)]


def column_name(index):
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def cell(place, text, strings, epoch):
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return f'<c r="{place}"><v>{text}</v></c>'
    for form, style in TIMES if re.fullmatch(r"[\d :-]+", text) else []:
        try:
            time = datetime.datetime.strptime(text, form)
        except ValueError:
            continue
        days = (time - (datetime.datetime(1900, 1, 1) if style == 3 else epoch)).total_seconds()
        return f'<c r="{place}" s="{style}"><v>{days / 86400!r}</v></c>'
    return f'<c r="{place}" t="s"><v>{strings.setdefault(text, len(strings))}</v></c>'


def write(path, sheets, from_1904=False):
    """`sheets` maps each name to its rows of texts."""
    epoch = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
    strings, entries, links = {}, "", ""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        for number, (name, rows) in enumerate(sheets.items(), 1):
            entries += f'<sheet name="{escape(name)}" r:id="rId{number}"/>'
            links += f'<Relationship Id="rId{number}" Target="worksheets/sheet{number}.xml"/>'
            data = "".join(
                f'<row r="{line}">' + "".join(cell(f"{column_name(i)}{line}", text, strings, epoch)
                                              for i, text in enumerate(row) if text) + "</row>"
                for line, row in enumerate(rows, 1))
            book.writestr(f"xl/worksheets/sheet{number}.xml",
                          f"<worksheet><sheetData>{data}</sheetData></worksheet>")
        book.writestr("xl/workbook.xml", f'<workbook><workbookPr date1904="{int(from_1904)}"/>'
                      f"<sheets>{entries}</sheets></workbook>")
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        book.writestr("xl/styles.xml", STYLES)
        book.writestr("xl/sharedStrings.xml", "<sst>" + "".join(
            f"<si><r><t>{escape(text[:1])}</t></r><r><t>{escape(text[1:])}</t></r></si>"
            for text in strings) + "</sst>")


if __name__ == "__main__":
    named = (argument.split("=") for argument in sys.argv[2:])
    write(sys.argv[1], {name: list(csv.reader(open(file))) for name, file in named})
