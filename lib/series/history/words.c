#include "series/history/words.h"

#include <ctype.h>
#include <stddef.h>
#include <string.h>

enum { FOLDED_BYTES = 512 };

/* Patterns, parted by '|', that are sought in folded text. A space matches the edge of a word,
 * and ^ and $ those of the text. */
static const char *const patterns[] = {
    [TOPIC_TIME] = "time|date| day |hour|datum|zeit|heure|fecha| hora| data | ora |tijd| tid| czas|"
                   "period|interval|epoch|unix|stamp| month | year | ts | t | utc |дата|время|"
                   "时间|時間|日期|日時|時刻",
    [TOPIC_YEAR] = "^ year $|^ yr $|^ yyyy $|^ jahr $|^ année $|^ año $|^ anno $|^ ano $|^ jaar $",
    [TOPIC_MONTH] =
        "^ month $|^ mo $|^ mon $|^ monat $|^ mois $|^ mes $|^ mese $|^ mês $|^ maand $",
    [TOPIC_DAY] = "^ day $|^ dy $|^ dd $|^ day of month $|^ tag $|^ jour $|^ día $|^ dia $|"
                  "^ giorno $|^ dag $",
    [TOPIC_DAY_OF_YEAR] = "^ doy $|^ day of year $|^ dayofyear $",
    [TOPIC_HOUR] = "^ hour $|^ hour end|^ hour beg|^ hour start|^ hour of |^ hourending|^ hours $|"
                   "^ hour utc|^ hour local| hour $| hr $|^ hr end|^ hr beg|^ he $|^ hb $|^ h $|"
                   "^ hh $|^ stunde $|^ heure $|^ heures $|^ hora $|^ ora $|^ uur $|^ godzina $",
    [TOPIC_MINUTE] = "^ minute $|^ minutes $|^ min $|^ minuto $|^ minuut $",
    [TOPIC_PERIOD] =
        "period| interval $|^ half hour $|^ sp $|^ slot $|^ quarter hour $|^ ptu $|^ quarter $",
    [TOPIC_DURATION] = "^ duration|interval duration|period duration|interval length|period length|"
                       "^ length $|^ interval min|^ interval sec|^ resolution|^ dauer|^ durée|^ "
                       "duración|^ durata|^ duur |^ pas $",
    [TOPIC_START] =
        "start| begin| from | von |anfang| début | debut | inicio | van | hb | fra | od $|"
        " inizio |alkuaika",
    [TOPIC_END] =
        " end | ending |hourending|endtime|enddate|intervalend|periodend| he | to $|^ to |"
        " until | bis | ende | fin | hasta | tot $| eind| til $| do $|"
        " slut $| sluttid| fine $| fim | koniec |loppuaika|enddatum|enduhr|endzeit|"
        "ablesezeitpunkt|vallende | ends | ended | finish| stop $| stop time |^ date to |"
        " till $|^ tot en met | final $| konec |päättymis",
    [TOPIC_END_LABELS] = " hour ending | interval ending | period ending | end of interval |"
                         " end of the interval | end of period |^ courbe de charge $",
    [TOPIC_REVISION] = "revis|updat|creat|modif|publi|download|retriev|insert|exported|"
                       "issue| run | reset |aktualis|mise à jour",
    [TOPIC_CHANGE] = " last changed | last updated ",
    [TOPIC_SENSOR] =
        "^ entity |^ sensor $| sensor id | statistic id | source key |^ device $| device id |"
        " device name |^ inverter $| inverter id |^ channel $|^ field $|^ measurement $|"
        "^ variable $| obis |^ meter $| meter id | meter number | plant id |^ site $|"
        " site id | nmi | mpan |serial|^ name $|^ direction $",
    [TOPIC_UNIT] = " unit | units | uom | einheit | unité | unite | unidad | unità | eenheid ",
    [TOPIC_VALUE] =
        " value $|^ valeur $|^ wert $|^ valor $|^ volum|^ quantity $|^ määrä $|^ mængde $",
    [TOPIC_NOTE] = " note|comment|remark|bemerk|kommentar",
    [TOPIC_QUALITY] = "status|qualit|kvalit|kwalit|calidad| flag | laatu| statut | estado ",
    [TOPIC_ABSENT] =
        "missing|^ no data |^ no value |^ not available |fehlend|^ fehlt |^ kein wert |"
        "manquant|ontbre|mangler|saknas|puuttu|mancant|^ sin dato",
    [TOPIC_MULTIPLIER] = "multipli|wandlerfaktor|^ meter constant |^ scale factor |^ ct ratio ",
    [TOPIC_ZONE] = "^ time zone |^ timezone |^ zeitzone |^ tijdzone |^ fuseau ",
    [TOPIC_TOTAL] = "total|^ sum|^ gesamt|^ somme|^ average|^ mean |^ avg |^ max|^ min |^ minimum ",
    [TOPIC_COUNTER] = "cumul|kumul|acumul|meter|reading|register|counter|zähler| index |lifetime|"
                      "total|today|gesamt|stand ",
    [TOPIC_FORECAST] = "forecast|ahead|prognos|prévi|previs|predict|pronóst|voorspel| fcst |"
                       "schedul|programad|planned|expected| p 10 | p 90 |прогноз",
    [TOPIC_PV] = " pv | pac |solar|solaire|photovolt|fotovolt| sun | zon |солн|光伏|太陽光",
    [TOPIC_GENERATION] = "generat|produc|produk|produz|erzeug|yield|ertrag|generac|opwek| output ",
    [TOPIC_LOAD] = "load|demand|consum|consom|verbrauch|last |verbruik| usage | carga |нагрузк|"
                   "потреблен|负荷|需要|förbruk|forbruk|forbrug|kulutus|zużyci",
    [TOPIC_NET] = " net |netload|residual",
    [TOPIC_OTHER_POWER] = "curtail|clipp|"
                          "wind|hydro|nuclear| gas |coal|biomas|diesel|pump|batter|storage|import|"
                          "export| grid |feed|einspeis|netzbezug| self |eigenverbrauch| ev |"
                          "akku|powerwall|^ netz | directly |direkt",
    [TOPIC_IMPORT] = " import|netzbezug|afname|offtake| delivered | from grid | pobór ",
    [TOPIC_EXPORT] =
        " export|einspeis|injecti|teruglever| returned | received | oddanie | feed in ",
    [TOPIC_CODE] =
        "capacity|installed| size |status|quality| flag | id | ids |serial| number | no $|"
        "account|^ index $|^ unnamed |^ row $|^ second $|^ week|^ dst |duration| code |"
        "^ tariff $|tariff ind| sequence | ean | mpan | mprn | nmi | cups | prm | pod |"
        " max | maxim|^ min | minim|indicator|vraisemblance|^ inv ver $| limit |grenze |"
        "^ multiplier $",
    [TOPIC_FOREIGN] =
        " gas | gasv| gasz| gasm|erdgas|aardgas| gaz |water |wasser|^ hz $| eau | agua | "
        "acqua | m 3 | "
        "therm | therms | ccf | gallon|"
        " litre| liter|voltage| volt | volts |spannung| tension | current $| current l |"
        " current phase | ac current | dc current | amps | ampere|stromstärke|reactive|blind|"
        "réactive|apparent| power factor |frequen|radiat| rad |strahlung|insolation|irradia| ghi |"
        " dni | dhi |elevation|azimuth|angle|temp | temperat|humid|pressure|speed| soc | co 2 |"
        "emission| v $| uac | udc | vac | vdc | vpv | iac | idc | ipv |spanning|tensione|"
        "corrente|corriente| cos phi | pf $| state of charge | battery level |wärme |värme |"
        "fjernvarme|kaukolämpö|stadsverwarming| district heat| thermal energy|^ heat kwh |"
        "durchfluss| l min | gás | gass | plyn | kaasu | vatten | vand | woda ",
    [TOPIC_NOT_ELECTRIC] =
        "^ gas $|^ gaz $|^ erdgas $|^ aardgas $|^ water $|^ wasser $| gas usage $|"
        " gas consumption $| water usage $| water consumption $|^ natural gas $|gasverbrauch $|"
        "gasverbruik $|wasserverbrauch $|^ fernwärme $|^ fjärrvärme $",
    [TOPIC_MONEY] = "saving|revenue| cost|kosten| coût|betrag|earning|compensation| bill | fee |"
                    " standing charge |bedrag| importe $| montant ",
    [TOPIC_PRICE] = "price|preis| prix |precio|prezzo|preço|prijs|pris | cena | hinta | rrp | lmp |"
                    " spot $|elspot|^ rate | unit rate | vat $",
    [TOPIC_CURRENCY] = " eur | euro | usd | gbp | aud | nzd | cad | chf | nok | sek | dkk | pln |"
                       " czk | huf | ron | bgn | jpy | kr | currency ",
    [TOPIC_CENTS] = " c $| c per $| p $| p per $| ct | cts | cent |eurocent|cents |pence|öre |øre |"
                    " ore | rp |rappen| snt | centim|céntim|centesim| gr $| grosz",
};

/* The small form of a two-byte Latin, Greek or Cyrillic letter. */
static unsigned small_letter(unsigned code)
{
    bool is_capital = (code >= 0xc0 && code <= 0xde) || (code >= 0x391 && code <= 0x3ab) ||
                      (code >= 0x410 && code <= 0x42f);
    return is_capital ? code + 0x20 : code;
}

/* Dashes, curly quotes, €, and East Asian brackets and spaces, which take three bytes. */
static bool is_long_punctuation(const char *text)
{
    return (strncmp(text, "—", 2) == 0 || strncmp(text, "「", 2) == 0 ||
            strncmp(text, "（", 2) == 0 || strncmp(text, "€", 2) == 0) &&
           text[2];
}

static bool starts_new_word(const unsigned char *text, size_t at)
{
    if (at == 0 || text[at - 1] >= 0x80 || text[at] >= 0x80)
        return false;
    return !isdigit(text[at]) != !isdigit(text[at - 1]) ||
           (isupper(text[at]) && islower(text[at + 1]) && at >= 2 && islower(text[at - 1]) &&
            isalpha(text[at - 2]) && text[at] != 'W');
}

/* "HourEnding_2 (CET)" becomes "^ hour ending 2 cet $". */
static char *fold(const char *signed_text, char folded[FOLDED_BYTES])
{
    const unsigned char *text = (const unsigned char *)signed_text;
    char *to = stpcpy(folded, "^ ");
    for (size_t at = 0; text[at] && to < folded + FOLDED_BYTES - 8; at++) {
        bool is_wide = (text[at] & 0xe0) == 0xc0 && text[at + 1];
        bool is_long_mark = is_long_punctuation(signed_text + at);
        bool is_gap = is_long_mark || text[at] == 0xc2 || (text[at] < 0x80 && !isalnum(text[at]));
        if ((is_gap || starts_new_word(text, at)) && to[-1] != ' ')
            *to++ = ' ';
        if (is_wide && !is_gap) {
            unsigned code = small_letter((text[at] & 0x1fU) << 6 | (text[at + 1] & 0x3fU));
            *to++ = (char)(0xc0 | code >> 6);
            *to++ = (char)(0x80 | (code & 0x3f));
        } else if (!is_gap) {
            *to++ = (char)tolower(text[at]);
        }
        at += is_long_mark ? 2 : is_wide;
    }
    stpcpy(to, to[-1] == ' ' ? "$" : " $");
    return folded;
}

bool words_mention(const char *text, enum topic topic)
{
    char folded[FOLDED_BYTES];
    size_t folded_length = strlen(fold(text, folded)), length;
    for (const char *pattern = patterns[topic]; *pattern;
         pattern += length + (pattern[length] == '|')) {
        length = strcspn(pattern, "|");
        if (memmem(folded, folded_length, pattern, length))
            return true;
    }
    return false;
}

bool words_mention_power(const char *text)
{
    return words_mention(text, TOPIC_PV) || words_mention(text, TOPIC_GENERATION) ||
           words_mention(text, TOPIC_LOAD);
}

bool words_mention_exchange(const char *text)
{
    return words_mention(text, TOPIC_IMPORT) || words_mention(text, TOPIC_EXPORT);
}

bool words_mention_intake(const char *text)
{
    return (words_mention(text, TOPIC_IMPORT) || words_mention(text, TOPIC_LOAD)) &&
           !words_mention(text, TOPIC_EXPORT);
}

bool words_mention_no_power(const char *text)
{
    return words_mention(text, TOPIC_CODE) || words_mention(text, TOPIC_FOREIGN) ||
           words_mention(text, TOPIC_MONEY) || words_mention(text, TOPIC_PRICE);
}

bool words_equal(const char *text, const char *other)
{
    char first[FOLDED_BYTES], second[FOLDED_BYTES];
    const char *a = fold(text, first), *b = fold(other, second);
    for (; *a && *a == *b; a += a[1] == ' ' ? 2 : 1, b += b[1] == ' ' ? 2 : 1) {
    }
    return !*a && !*b && strcmp(first, "^ $") != 0;
}

bool words_include(const char *text, const char *phrase)
{
    char whole[FOLDED_BYTES], part[FOLDED_BYTES];
    size_t length = strlen(fold(phrase, part)) - strlen("^$");
    fold(text, whole);
    return length > 1 && memmem(whole, strlen(whole), part + 1, length);
}

bool words_mean_missing(const char *text)
{
    static const char marks[] = "|na|n/a|n.a.|n/e|nan|-nan|null|(null)|none|nil|<na>|nd|n/d|n.d.|"
                                "n.v.|k.a.|\\n|?|.|missing|no data|unknown|unavailable|undefined|"
                                "–|—|#n/a|#na|#nv|#n/d|#n/b|#н/д|#Н/Д|#value!|#div/0!|#num!|";
    char key[24] = "|";
    size_t length = 0;
    for (; text[length] && length + 3 < sizeof key; length++)
        key[length + 1] =
            (char)(text[length] >= 'A' && text[length] <= 'Z' ? text[length] - 'A' + 'a'
                                                              : text[length]);
    if (!*text || (*text == '-' && !text[strspn(text, "-")]))
        return true;
    key[length + 1] = '|';
    return !text[length] && !strchr(text, '|') && strstr(marks, key);
}
