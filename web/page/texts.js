// The page's own words, in English and Portuguese. All others come from the command.
import { field } from "./dom.js";

/** @type {Record<string, [string, string]>} */
const TEXTS = {
  tagline: ["Is the epidemic growing? Your file is read on this computer and is sent nowhere.",
    "A epidemia está crescendo? Seu arquivo é lido neste computador e não é enviado a ninguém."],
  language: ["Language", "Idioma"],
  drop: ["Drop a file here, or choose one", "Solte um arquivo aqui, ou escolha um"],
  formats: ["CSV, TabNet, xlsx, xls, ods, DBF, DBC, zip or gzip",
    "CSV, TabNet, xlsx, xls, ods, DBF, DBC, zip ou gzip"],
  examples: ["Or try:", "Ou experimente:"],
  sinan: ["Invented dengue cases", "Casos inventados de dengue"],
  brazil: ["COVID-19 in Brazil", "COVID-19 no Brasil"],
  bahia: ["COVID-19 in Bahia", "COVID-19 na Bahia"],
  regions: ["Invented regions", "Regiões inventadas"],
  dissertations: ["The dissertations' tables", "As tabelas das dissertações"],
  all_tables: ["(all, in brief)", "(todas, em resumo)"],

  question: ["The file needs a choice", "O arquivo pede uma escolha"],
  failure: ["That did not work", "Não deu certo"],
  line: ["{0}, line {1}", "{0}, linha {1}"],
  details: ["Details", "Detalhes"],
  not_chosen: ["(not chosen)", "(sem escolha)"],
  empty_cell: ["(empty cell)", "(célula vazia)"],
  only: ["Filter by {0}", "Filtrar por {0}"],
  region: ["Region", "Região"],
  by: ["One result for each value of", "Um resultado para cada valor de"],
  time: ["Column of dates", "Coluna das datas"],
  sheet: ["Sheet", "Planilha"],
  year: ["Year of the first row", "Ano da primeira linha"],
  sum: ["Add up the rows of each date", "Somar as linhas de cada data"],
  "line-list": ["Each row is one case", "Cada linha é um caso"],
  "date-order": ["Order of the dates", "Ordem das datas"],
  dmy: ["day first", "dia primeiro"],
  mdy: ["month first", "mês primeiro"],
  "decimal-mark": ["Decimal mark", "Separador decimal"],
  point: ["point", "ponto"],
  comma: ["comma", "vírgula"],
  "week-system": ["Weeks", "Semanas"],
  epi: ["epidemiological", "epidemiológicas"],
  iso: ["ISO", "ISO"],
  column_of: ["Column of {0}", "Coluna de {0}"],
  totals_of: ["Column of running totals of {0}", "Coluna do acumulado de {0}"],
  cases: ["cases", "casos"],
  deaths: ["deaths", "óbitos"],
  recovered: ["recoveries", "recuperados"],
  active: ["active cases", "casos ativos"],
  hospitalized: ["people in hospital", "internados"],
  admissions: ["admissions", "internações"],
  imported: ["imported cases", "casos importados"],

  disease: ["Disease", "Doença"],
  covid: ["COVID-19", "COVID-19"],
  dengue: ["Dengue", "Dengue"],
  influenza: ["Influenza", "Influenza"],
  measles: ["Measles", "Sarampo"],
  model: ["Model", "Modelo"],
  automatic: ["(automatic)", "(automático)"],
  from: ["First date", "Data inicial"],
  to: ["Last date", "Data final"],
  population: ["Population", "População"],
  bad_population: ["Write the population as a whole number, such as 14873064, or choose a file.",
    "Escreva a população como número inteiro, por exemplo 14873064, ou escolha um arquivo."],
  population_file: ["Take the populations from a file…", "Tirar as populações de um arquivo…"],
  model_file: ["Take the model from a file…", "Tirar o modelo de um arquivo…"],
  same_name: ["Two of the files are called {0}. Rename one, and choose it again.",
    "Dois dos arquivos se chamam {0}. Mude o nome de um e escolha-o de novo."],
  more: ["Other options", "Outras opções"],
  weekly: ["Add up by week", "Somar por semana"],

  as_read: ["How the file was read", "Como o arquivo foi lido"],
  otherwise: ["Optional, to read it in another way:", "Opcional, para ler de outro modo:"],
  series: ["The series ({0} rows)", "As séries ({0} linhas)"],
  first_rows: ["The series (the first {0} rows)", "As séries (primeiras {0} linhas)"],
  report: ["Report", "Relatório"],
  fit: ["Model and windows", "Modelo e janelas"],
  picture: ["The fitted model against the data", "O modelo ajustado e os dados"],
  edges_help: ["Transmission changes at each edge. Click the plot to add one, drag it to move it, "
    + "and press × to remove it. By keyboard: Tab to an edge, then the arrows or Delete.",
  "A transmissão muda em cada limite. Clique no gráfico para criar um, arraste-o para movê-lo e "
    + "use × para removê-lo. Pelo teclado: Tab até o limite, depois as setas ou Delete."],
  edge: ["Edge {0}", "Limite {0}"],
  add_edge: ["Add an edge", "Criar um limite"],
  remove_edge: ["Remove this edge", "Remover este limite"],
  find_edges: ["Find the edges automatically", "Achar os limites automaticamente"],
  download: ["Download all results (zip)", "Baixar todos os resultados (zip)"],
  save_report: ["Save the report, to print or send", "Salvar o relatório, para imprimir ou enviar"],
  command: ["This command repeats these results:", "Este comando repete estes resultados:"],

  reading: ["Reading the file…", "Lendo o arquivo…"],
  read_so_far: ["Reading the file: {0} of {1} MB…", "Lendo o arquivo: {0} de {1} MB…"],
  working: ["Computing…", "Calculando…"],
  progress: ["Computing: {0} of {1}…", "Calculando: {0} de {1}…"],
  drawing: ["Drawing the plots…", "Desenhando os gráficos…"],
  done: ["Done.", "Pronto."],
  cancel: ["Cancel", "Cancelar"],
  cancelled: ["Cancelled.", "Cancelado."],
  again: ["Run again", "Executar de novo"],
  too_large: ["This is too large for a browser, which gives epifit 2 GB at most. Export fewer "
    + "places or years, or use the epifit command.",
  "Isto é grande demais para o navegador, que dá ao epifit no máximo 2 GB. Exporte menos lugares "
    + "ou anos, ou use o comando epifit."],
  crashed: ["The browser stopped epifit. If the file has changed or moved, choose it again; if it "
    + "is very large, export fewer places or years.",
  "O navegador interrompeu o epifit. Se o arquivo mudou ou foi movido, escolha-o de novo; se for "
    + "muito grande, exporte menos lugares ou anos."],
  old_browser: ["This browser cannot run epifit. It needs WebAssembly, in Chrome or Edge 97, "
    + "Firefox 102, Safari 16.4, or a later version.",
  "Este navegador não consegue executar o epifit. É preciso WebAssembly, no Chrome ou Edge 97, "
    + "Firefox 102, Safari 16.4 ou versão mais recente."],
  licences: ["Licences and versions", "Licenças e versões"],
};

export function language() {
  return field("language").value;
}

/**
 * @param {string} key which stands for itself when it has no text
 * @param {(string | number)[]} values for {0} and {1}
 */
export function say(key, ...values) {
  const text = key in TEXTS ? TEXTS[key][language() === "pt" ? 1 : 0] : key;
  return text.replace(/\{(\d)\}/g, (_, index) => String(values[index]));
}

/** @param {string} time an ISO date or a bare index */
export function showTime(time) {
  return language() === "pt" ? time.replace(/^(\d{4})-(\d\d)-(\d\d)$/, "$3/$2/$1") : time;
}

/** Words each element that names a text in data-text, or in data-label for screen readers. */
export function translate() {
  document.documentElement.lang = language() === "pt" ? "pt-BR" : "en";
  for (const element of document.querySelectorAll("[data-text]")) {
    element.textContent = say(element.getAttribute("data-text") || "");
  }
  for (const element of document.querySelectorAll("[data-label]")) {
    element.setAttribute("aria-label", say(element.getAttribute("data-label") || ""));
  }
}
