"""Says what openpyxl reads in workbooks, and gives a checksum of each part."""

import json
import sys
import zipfile

import openpyxl


def read(path):
    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    cells = {
        f"{sheet.title}!{cell.row},{cell.column}": cell.value
        for sheet in book.worksheets
        for row in sheet.iter_rows()
        for cell in row
        if cell.value not in (None, "")
    }
    with zipfile.ZipFile(path) as archive:
        assert archive.testzip() is None
        parts = {part.filename: part.CRC for part in archive.infolist()}
    return {"cells": cells, "parts": parts}


print(json.dumps([read(path) for path in sys.argv[1:]], default=str))
