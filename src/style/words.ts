/** Generated words, such as "Table" and "See also", in the language of the text around them. */
import { textOf } from "./functions.ts";
import { splitAtCommas, type Term, type Value } from "./value.ts";

const LANGUAGES = ["en", "de", "fr", "es", "it", "pt", "nl", "sv", "pl", "ru", "ja", "zh"];

/** A line for each phrase, in the order of `LANGUAGES`. `%` stands for a number that does not simply follow. */
const TRANSLATIONS = `
Part|Teil|Partie|Parte|Parte|Parte|Deel|Del|Część|Часть|第%部|第%部分
Chapter|Kapitel|Chapitre|Capítulo|Capitolo|Capítulo|Hoofdstuk|Kapitel|Rozdział|Глава|第%章|第%章
Appendix|Anhang|Annexe|Apéndice|Appendice|Apêndice|Bijlage|Bilaga|Dodatek|Приложение|付録|附录
Section|Abschnitt|Section|Sección|Sezione|Seção|Paragraaf|Avsnitt|Sekcja|Раздел|セクション|节
Figure|Abbildung|Figure|Figura|Figura|Figura|Figuur|Figur|Rysunek|Рисунок|図|图
Table|Tabelle|Tableau|Tabla|Tabella|Tabela|Tabel|Tabell|Tabela|Таблица|表|表
Example|Beispiel|Exemple|Ejemplo|Esempio|Exemplo|Voorbeeld|Exempel|Przykład|Пример|例|示例
Equation|Gleichung|Équation|Ecuación|Equazione|Equação|Vergelijking|Ekvation|Równanie|Формула|式|公式
Procedure|Vorgehensweise|Procédure|Procedimiento|Procedura|Procedimento|Procedure|Procedur|Procedura|Процедура|手順|过程
Step|Schritt|Étape|Paso|Passo|Passo|Stap|Steg|Krok|Шаг|ステップ|步骤
Question|Frage|Question|Pregunta|Domanda|Pergunta|Vraag|Fråga|Pytanie|Вопрос|質問|问题
Answer|Antwort|Réponse|Respuesta|Risposta|Resposta|Antwoord|Svar|Odpowiedź|Ответ|回答|回答
Q:|F:|Q :|P:|D:|P:|V:|F:|P:|В:|問：|问：
A:|A:|R :|R:|R:|R:|A:|S:|O:|О:|答：|答：
Note|Anmerkung|Remarque|Nota|Nota|Nota|Opmerking|Anmärkning|Uwaga|Примечание|注|注
Tip|Tipp|Conseil|Sugerencia|Suggerimento|Dica|Tip|Tips|Wskazówka|Совет|ヒント|提示
Important|Wichtig|Important|Importante|Importante|Importante|Belangrijk|Viktigt|Ważne|Важно|重要|重要
Caution|Vorsicht|Attention|Precaución|Attenzione|Cuidado|Voorzichtig|Försiktighet|Przestroga|Осторожно|注意|小心
Warning|Warnung|Avertissement|Advertencia|Avvertenza|Aviso|Waarschuwing|Varning|Ostrzeżenie|Предупреждение|警告|警告
Danger|Gefahr|Danger|Peligro|Pericolo|Perigo|Gevaar|Fara|Niebezpieczeństwo|Опасно|危険|危险
Notice|Hinweis|Avis|Aviso|Avviso|Informação|Mededeling|Meddelande|Informacja|Уведомление|通知|通知
Attention|Achtung|Attention|Atención|Attenzione|Atenção|Let op|Observera|Uwaga|Внимание|注意|注意
Remember|Nicht vergessen|À retenir|Recuerde|Da ricordare|Lembre-se|Onthoud|Kom ihåg|Pamiętaj|Помните|留意事項|切记
Restriction|Einschränkung|Restriction|Restricción|Limitazione|Restrição|Beperking|Begränsning|Ograniczenie|Ограничение|制限|限制
Trouble|Problem|Problème|Problema|Problema|Problema|Probleem|Problem|Problem|Проблема|問題|故障
Fast path|Schnellweg|Raccourci|Vía rápida|Percorso rapido|Atalho|Snelle route|Genväg|Skrót|Быстрый способ|近道|快捷方式
Contents|Inhalt|Table des matières|Contenido|Sommario|Sumário|Inhoud|Innehåll|Spis treści|Содержание|目次|目录
Figures|Abbildungen|Figures|Figuras|Figure|Figuras|Figuren|Figurer|Rysunki|Рисунки|図目次|插图
Tables|Tabellen|Tableaux|Tablas|Tabelle|Tabelas|Tabellen|Tabeller|Tabele|Таблицы|表目次|表格
Index|Stichwortverzeichnis|Index|Índice alfabético|Indice analitico|Índice remissivo|Register|Register|Indeks|Указатель|索引|索引
Glossary|Glossar|Glossaire|Glosario|Glossario|Glossário|Woordenlijst|Ordlista|Słowniczek|Глоссарий|用語集|术语表
Bibliography|Literaturverzeichnis|Bibliographie|Bibliografía|Bibliografia|Bibliografia|Bibliografie|Litteratur|Bibliografia|Библиография|参考文献|参考文献
Preface|Vorwort|Préface|Prefacio|Prefazione|Prefácio|Voorwoord|Förord|Przedmowa|Предисловие|序文|前言
Dedication|Widmung|Dédicace|Dedicatoria|Dedica|Dedicatória|Opdracht|Dedikation|Dedykacja|Посвящение|献辞|献词
Acknowledgements|Danksagung|Remerciements|Agradecimientos|Ringraziamenti|Agradecimentos|Dankwoord|Tack|Podziękowania|Благодарности|謝辞|致谢
Colophon|Kolophon|Colophon|Colofón|Colophon|Colofão|Colofon|Kolofon|Kolofon|Выходные данные|奥付|版本记录
Synopsis|Übersicht|Synopsis|Sinopsis|Sinossi|Sinopse|Overzicht|Synopsis|Składnia|Синтаксис|概要|概要
Footnotes|Fußnoten|Notes de bas de page|Notas al pie|Note a piè di pagina|Notas de rodapé|Voetnoten|Fotnoter|Przypisy|Сноски|脚注|脚注
See|Siehe|Voir|Véase|Vedi|Veja|Zie|Se|Zobacz|См.|参照|参见
See also|Siehe auch|Voir aussi|Véase también|Vedi anche|Veja também|Zie ook|Se även|Zobacz też|См. также|関連項目|另见
Related links|Verwandte Themen|Liens connexes|Enlaces relacionados|Collegamenti correlati|Links relacionados|Verwante koppelingen|Relaterade länkar|Powiązane tematy|Связанные темы|関連リンク|相关链接
Parent topic|Übergeordnetes Thema|Rubrique parente|Tema principal|Argomento principale|Tópico principal|Bovenliggend onderwerp|Överordnat ämne|Temat nadrzędny|Родительская тема|親トピック|父主题
Previous topic|Vorheriges Thema|Rubrique précédente|Tema anterior|Argomento precedente|Tópico anterior|Vorig onderwerp|Föregående ämne|Poprzedni temat|Предыдущая тема|前のトピック|上一主题
Next topic|Nächstes Thema|Rubrique suivante|Tema siguiente|Argomento successivo|Próximo tópico|Volgend onderwerp|Nästa ämne|Następny temat|Следующая тема|次のトピック|下一主题
Previous and next|Zurück und weiter|Précédent et suivant|Anterior y siguiente|Precedente e successivo|Anterior e próximo|Vorige en volgende|Föregående och nästa|Wstecz i dalej|Назад и далее|前へ・次へ|上一页和下一页
Home|Start|Accueil|Inicio|Inizio|Início|Start|Start|Początek|Начало|ホーム|首页
More…|Mehr…|Plus…|Más…|Altro…|Mais…|Meer…|Mer…|Więcej…|Ещё…|その他…|更多…
Before you begin|Vorbereitung|Avant de commencer|Antes de empezar|Prima di iniziare|Antes de começar|Voordat u begint|Innan du börjar|Zanim zaczniesz|Перед началом работы|始める前に|开始之前
About this task|Zu dieser Aufgabe|À propos de cette tâche|Acerca de esta tarea|Informazioni sull’attività|Sobre esta tarefa|Over deze taak|Om uppgiften|O tym zadaniu|Об этой задаче|このタスクについて|关于此任务
Result|Ergebnis|Résultat|Resultado|Risultato|Resultado|Resultaat|Resultat|Wynik|Результат|結果|结果
What to do next|Nächste Schritte|Étapes suivantes|Pasos siguientes|Passi successivi|Próximos passos|Volgende stappen|Nästa steg|Co dalej|Что дальше|次の作業|后续操作
Troubleshooting|Fehlerbehebung|Dépannage|Solución de problemas|Risoluzione dei problemi|Solução de problemas|Probleemoplossing|Felsökning|Rozwiązywanie problemów|Устранение неполадок|トラブルシューティング|故障排除
Condition|Zustand|Situation|Situación|Condizione|Condição|Situatie|Tillstånd|Objawy|Состояние|状況|状况
Cause|Ursache|Cause|Causa|Causa|Causa|Oorzaak|Orsak|Przyczyna|Причина|原因|原因
Remedy|Abhilfe|Solution|Solución|Rimedio|Solução|Oplossing|Åtgärd|Rozwiązanie|Решение|対処|解决方法
Responsible|Zuständig|Responsable|Responsable|Responsabile|Responsável|Verantwoordelijk|Ansvarig|Odpowiedzialny|Ответственный|担当|负责人
Optional:|Optional:|Facultatif :|Opcional:|Facoltativo:|Opcional:|Optioneel:|Valfritt:|Opcjonalnie:|Необязательно:|任意：|可选：
Tutorial|Lernhilfe|Tutoriel|Tutorial|Esercitazione|Tutorial|Zelfstudie|Handledning|Samouczek|Обучение|チュートリアル|教程
First use|Erste Nennung|Première mention|Primera mención|Prima menzione|Primeira menção|Eerste vermelding|Första förekomst|Pierwsze użycie|Первое упоминание|初出|首次使用
Abbreviation|Abkürzung|Abréviation|Abreviatura|Abbreviazione|Abreviatura|Afkorting|Förkortning|Skrót|Сокращение|略語|缩写
Acronym|Akronym|Acronyme|Acrónimo|Acronimo|Acrônimo|Acroniem|Akronym|Akronim|Аббревиатура|頭字語|首字母缩略词
Short form|Kurzform|Forme courte|Forma corta|Forma breve|Forma curta|Korte vorm|Kortform|Forma skrócona|Краткая форма|短縮形|简称
Synonym|Synonym|Synonyme|Sinónimo|Sinonimo|Sinônimo|Synoniem|Synonym|Synonim|Синоним|同義語|同义词
Part of speech|Wortart|Catégorie grammaticale|Categoría gramatical|Parte del discorso|Classe gramatical|Woordsoort|Ordklass|Część mowy|Часть речи|品詞|词性
Status|Status|Statut|Estado|Stato|Estado|Status|Status|Status|Статус|状態|状态
Usage|Verwendung|Usage|Uso|Uso|Uso|Gebruik|Användning|Użycie|Употребление|用法|用法
Scope|Geltungsbereich|Portée|Ámbito|Ambito|Âmbito|Bereik|Omfattning|Zakres|Область применения|範囲|范围
Correct|Richtig|Correct|Correcto|Corretto|Correto|Juist|Rätt|Poprawnie|Верно|正解|正确
Video|Video|Vidéo|Vídeo|Video|Vídeo|Video|Video|Wideo|Видео|動画|视频
Audio|Audio|Audio|Audio|Audio|Áudio|Audio|Ljud|Dźwięk|Аудио|音声|音频
Media|Medien|Média|Multimedia|Media|Mídia|Media|Media|Multimedia|Медиа|メディア|媒体
`;

/** Opening and closing marks in turn, outermost first, where they are not those of English. */
const QUOTES: Readonly<Record<string, readonly string[]>> = {
  de: ["„", "“", "‚", "‘"],
  fr: ["«\u00a0", "\u00a0»", "“", "”"],
  es: ["«", "»", "“", "”"],
  it: ["«", "»", "“", "”"],
  sv: ["”", "”", "’", "’"],
  pl: ["„", "”", "«", "»"],
  ru: ["«", "»", "„", "“"],
  ja: ["「", "」", "『", "』"],
};

const PHRASES = new Map(
  TRANSLATIONS.trim()
    .split("\n")
    .map((line) => line.split("|"))
    .map((forms) => [forms[0], forms]),
);

/** The one of our languages that serves a tag such as `de-AT`. Our Chinese is the simplified one. */
export function wordLanguageOf(tag: string): string | undefined {
  const [primary, ...rest] = tag.trim().toLowerCase().split(/[-_]/);
  const isTraditional = primary === "zh" && rest.some((subtag) => /^(hant|tw|hk|mo)$/.test(subtag));
  return LANGUAGES.find((language) => language === primary && !isTraditional);
}

/** What stands before and after the phrase's number. A phrase or a language that we lack stays English. */
function around(english: string, language: string, hasNumber: boolean): [string, string] {
  const phrase = PHRASES.get(english)?.[LANGUAGES.indexOf(wordLanguageOf(language) ?? "en")] ?? english;
  const [before, after] = phrase.split("%") as [string, string?];
  if (!hasNumber) return [after ?? before, ""];
  return after === undefined ? [`${before} `, ""] : [before, after];
}

export function generatedWords(english: string, language = "en", number = ""): string {
  return around(english, language, number !== "").join(number);
}

export const quotationMarks = (language = "en"): readonly string[] =>
  QUOTES[wordLanguageOf(language) ?? ""] ?? ENGLISH_QUOTES;

const ENGLISH_QUOTES = ["“", "”", "‘", "’"];

/** Replaces each `-tw-words("Phrase")` and `-tw-words("Phrase", NUMBER)`. */
export function withWords(value: Value, language: string): Value {
  return value.flatMap((term): Term | Value => {
    if (term.kind === "attr") return { ...term, fallback: withWords(term.fallback, language) };
    if (term.kind !== "call") return term;
    if (term.name !== "-tw-words") return { ...term, terms: withWords(term.terms, language) };
    const [[phrase] = [], number] = splitAtCommas(term.terms);
    const [before, after] = around(phrase?.kind === "string" ? phrase.text : "", language, !!number);
    if (!number || number.every(({ kind }) => kind === "string"))
      return { kind: "string", text: before + textOf(number) + after };
    return [{ kind: "string", text: before }, ...number, { kind: "string", text: after }];
  });
}
