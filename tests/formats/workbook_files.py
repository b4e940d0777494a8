"""The smallest xlsx and ods files that spreadsheets open, from {sheet: rows}, and xls records."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def xlsx(sheets, extra=""):
    def cell(address, value):
        if isinstance(value, str):
            return f'<c r="{address}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return "" if value is None else f'<c r="{address}"><v>{value}</v></c>'

    def row(line, values):
        cells = (cell(f"{chr(65 + column)}{line}", value) for column, value in enumerate(values))
        return f'<row r="{line}">{"".join(cells)}</row>'

    parts, entries, links = {}, "", ""
    for number, (name, rows) in enumerate(sheets.items(), 1):
        body = "".join(row(line, values) for line, values in enumerate(rows, 1))
        path = f"worksheets/sheet{number}.xml"
        parts[f"xl/{path}"] = (
            f'<worksheet xmlns="{MAIN}"><sheetData>{body}{extra}</sheetData></worksheet>'
        )
        entries += f'<sheet name="{name}" sheetId="{number}" r:id="r{number}"/>'
        links += f'<Relationship Id="r{number}" Type="{LINKS}/worksheet" Target="{path}"/>'
    book = f'<Relationship Id="r" Type="{LINKS}/officeDocument" Target="xl/workbook.xml"/>'
    return zipped(
        parts
        | {
            "_rels/.rels": f'<Relationships xmlns="{PACKAGE}">{book}</Relationships>',
            "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">'
            f"<sheets>{entries}</sheets></workbook>",
            "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{PACKAGE}">{links}'
            "</Relationships>",
        }
    )


def xls_records(corners):
    """Give the signature of an xls file, and for each corner a sheet with a number there."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    return b"\xd0\xcf\x11\xe0" + b"".join(
        record(0x809, struct.pack("<HH12x", 0x600, 0x10))
        + record(0x203, struct.pack("<3Hd", *corner, 0, 1))
        + record(0xA)
        for corner in corners
    )


def ods(sheets, repeats=1):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        facts = "" if value is None else f' office:value-type="float" office:value="{value}"'
        return f"<table:table-cell{facts}/>"

    row = f'<table:table-row table:number-rows-repeated="{repeats}">{{}}</table:table-row>'
    tables = "".join(
        f'<table:table table:name="{name}">'
        + "".join(row.format("".join(map(cell, cells))) for cells in rows)
        + "</table:table>"
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{body}</office:document-content>",
        }
    )
