// What spreadsheets show for a failed formula, in any language.

/** Most errors are in capitals and end in a mark: #WERT!, #¿NOMBRE?, #ДЕЛ/0! */
const MARKED =
  /^#[¡¿]?[\p{Lu}\p{Lo}][\p{Lu}\p{Lo}\p{Lm}\p{M}\d/_. ]*[!?！？؟]$/u;
/** #N/A and its translations have no mark, so only a list tells them from tags. */
const UNMARKED =
  /^#(\p{Lu}\/\p{Lu}|NV|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPN[ÉÝ]|PUUTTUU|SAKNAS|GETTING_DATA|#{4,})$/u;
/** LibreOffice's Err:509. The word is checked, as port:502 has the same shape. */
const NUMBERED =
  /^(Err(or?|ore|eur)?|Fehler|Fout|Fe[ij]?l|Virhe|Błąd|Chyba|Hiba|Hata|Eroare|Napaka|Ошибка|Помилка|Грешка|Σφάλμα|エラー|错误|錯誤|오류)\s?[:：]\s?5[0-4]\d$/u;

/** Whether a cell's text is a spreadsheet's error, and not a value. */
export function isErrorCell(text: string): boolean {
  return text[0] === "#"
    ? MARKED.test(text) || UNMARKED.test(text)
    : text[text.length - 3] === "5" && NUMBERED.test(text);
}
