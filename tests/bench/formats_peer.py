"""Sets one value in a file, as each library's own documentation shows."""

import sys

job, file = sys.argv[1:3]
if job == "toml":
    import tomlkit

    with open(file, encoding="utf-8") as stream:
        document = tomlkit.load(stream)
    document["station_3000"]["gain"] = 9.5
    with open(file, "w", encoding="utf-8") as stream:
        tomlkit.dump(document, stream)
elif job == "xlsx":
    import openpyxl

    book = openpyxl.load_workbook(file)
    book["demand"]["D2"] = 36000
    book.save(file)
elif job == "cells":
    import openpyxl

    book = openpyxl.load_workbook(file, read_only=True)
    for sheet in book:
        for row in sheet.iter_rows():
            for cell in row:
                # openpyxl writes a float to 16 digits.
                if isinstance(cell.value, (int, float)):
                    print(sheet.title, cell.coordinate, f"{cell.value:.16g}")
                elif cell.value is not None:
                    print(sheet.title, cell.coordinate, cell.value)
