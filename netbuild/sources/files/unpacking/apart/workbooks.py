"""Writes the sheets of an xls, xlsb or ods file as JSON, a line each."""

import datetime
import json
import sys
from io import BytesIO

PAST_THE_LIMITS = 3


def main(most_cells: int, most_bytes: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(BytesIO(sys.stdin.buffer.read()))
    sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    for about in [about for about in sheets if about.visible == SheetVisibleEnum.Visible] or sheets:
        sheet = book.get_sheet_by_name(about.name)
        most_cells -= sheet.height * sheet.width
        if most_cells < 0:
            return PAST_THE_LIMITS
        rows = [*[()] * (sheet.start[0] if sheet.start else 0), *sheet.to_python()]
        line = json.dumps([about.name, rows], default=_date_text)
        most_bytes -= len(line)
        if most_bytes < 0:
            return PAST_THE_LIMITS
        print(line)
    return 0


def _date_text(value: object) -> str:
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime.datetime) else str(value)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
