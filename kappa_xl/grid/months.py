"""The names of the months in Europe's languages."""

from collections.abc import Iterable, Mapping

from .words import plain

# Twelve months to a language. A month's forms stand between slashes, and the first three or more letters of a form
# are its abbreviation, unless they fit two months.
_LANGUAGES = {
    "English": "january february march april may june july august september october november december",
    "German": "januar/jänner februar/feber märz/mrz/maerz april mai juni juli august september oktober november "
    "dezember",
    "French": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "Spanish": "enero febrero marzo abril mayo junio julio agosto septiembre/setiembre octubre noviembre diciembre",
    "Italian": "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "Portuguese": "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "Catalan": "gener febrer març abril maig juny juliol agost/ag setembre octubre novembre desembre",
    "Romanian": "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
    "Dutch": "januari februari maart/mrt april mei juni juli augustus september oktober november december",
    "Scandinavian": "januari februari marts/mars april maj/mai juni juli augusti september oktober november "
    "december/desember",
    "Icelandic": "janúar febrúar mars apríl maí júní júlí ágúst september október nóvember desember",
    "Finnish": "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta "
    "lokakuuta marraskuuta joulukuuta",
    "Estonian": "jaanuar veebruar/veebr märts aprill mai juuni juuli august september oktoober november detsember",
    "Latvian": "janvāris februāris marts aprīlis maijs jūnijs jūlijs augusts septembris oktobris novembris decembris",
    "Lithuanian": "sausis/sausio vasaris/vasario kovas/kovo balandis/balandžio gegužės birželis/birželio liepa/liepos "
    "rugpjūtis/rugpjūčio rugsėjis/rugsėjo spalis/spalio lapkritis/lapkričio gruodis/gruodžio",
    "Polish": "styczeń/stycznia luty/lutego marzec/marca kwiecień/kwietnia maja czerwiec/czerwca lipiec/lipca "
    "sierpień/sierpnia wrzesień/września października listopada grudzień/grudnia",
    "Czech": "leden/ledna února březen/března/bře duben/dubna květen/května červen/června/čvn červenec/července/čvc "
    "srpen/srpna září říjen/října listopadu prosinec/prosince",
    "Slovak": "januára februára marec/marca apríla mája júna júla augusta september/septembra október/októbra "
    "november/novembra december/decembra",
    "Slovene": "januarja februarja marec/marca aprila maja junija julija avgusta septembar oktobar novembar decembar",
    "Croatian": "siječanj/siječnja veljača/veljače ožujak/ožujka travanj/travnja svibanj/svibnja lipanj/lipnja "
    "srpanj/srpnja kolovoza rujan/rujna listopada studenoga/studeni prosinac/prosinca",
    "Hungarian": "január február március április május június július augusztus szeptember október november december",
    "Albanian": "janar shkurt mars prill maj qershor korrik gusht/gush shtator tetor nëntor dhjetor",
    "Turkish": "ocak şubat mart nisan mayıs/mayis haziran temmuz ağustos eylül ekim kasım/kasim aralık/aralik",
    "Greek": "ιανουάριος/ιανουαρίου φεβρουάριος/φεβρουαρίου μάρτιος/μαρτίου απρίλιος/απριλίου μάιος/μαΐου "
    "ιούνιος/ιουνίου ιούλιος/ιουλίου αύγουστος/αυγούστου σεπτέμβριος/σεπτεμβρίου οκτώβριος/οκτωβρίου "
    "νοέμβριος/νοεμβρίου δεκέμβριος/δεκεμβρίου",
    "Russian": "январь/января февраль/февраля марта апрель/апреля май/мая июнь/июня июль/июля августа "
    "сентябрь/сентября октябрь/октября ноябрь/ноября декабрь/декабря",
    "Ukrainian": "січень/січня лютий/лютого березень/березня квітень/квітня травень/травня червень/червня "
    "липень/липня серпень/серпня вересень/вересня жовтень/жовтня листопада грудень/грудня",
    "Bulgarian": "януари февруари март април май юни юли август септември октомври ноември декември",
    "Serbian": "јануари фебруар/февруари март април мај јуни јули август септембар октобар новембар децембар",
}
_SHORTEST = 3


def _agreed(entries: Iterable[tuple[str, int]]) -> dict[str, int]:
    """The words that stand for one month only."""
    meanings: dict[str, set[int]] = {}
    for word, month in entries:
        meanings.setdefault(word, set()).add(month)
    return {word: min(months) for word, months in meanings.items() if len(months) == 1}


def _vocabulary(names: str) -> dict[str, int]:
    forms = {form: month for month, each in enumerate(names.split(), 1) for form in plain(each).split()}
    starts = ((form[:length], month) for form, month in forms.items() for length in range(_SHORTEST, len(form)))
    return _agreed(starts) | forms


_VOCABULARIES = [_vocabulary(names) for names in _LANGUAGES.values()]
_EVERY_WORD = [entry for vocabulary in _VOCABULARIES for entry in vocabulary.items()]
MONTHS = _agreed(_EVERY_WORD) | _VOCABULARIES[0]
_DISPUTED = {word for word, _ in _EVERY_WORD} - MONTHS.keys()


def months_among(cells: Iterable[object]) -> Mapping[str, int]:
    """Month numbers by name, for one row or column. Listopad is November in Polish but October in Croatian, so such
    a word is read in the language of its neighbours, and not at all if they do not settle it."""
    texts = (cell for cell in cells if isinstance(cell, str) and len(cell) < 50 and cell.lower() != cell.upper())
    found = {word.strip("0123456789") for text in texts for word in plain(text).split()}
    if found.isdisjoint(_DISPUTED):
        return MONTHS
    known = [len(found & vocabulary.keys()) for vocabulary in _VOCABULARIES]
    likeliest = (each for each, count in zip(_VOCABULARIES, known, strict=True) if count == max(known))
    return MONTHS | _agreed(entry for vocabulary in likeliest for entry in vocabulary.items())
