// The report's look. All content comes as JSON and is set as text, never as markup.
#let report = json("report.json")
#let ink = rgb("#1F3A5F")
#let faint = luma(80)
#let small = 8.5pt

#set document(title: report.title, date: datetime(..report.day))
#set text(font: "Libertinus Serif", size: 10pt, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.55em * report.stretch, spacing: 0.8em * report.stretch)
#set sub(typographic: false, size: 0.8em, baseline: 0.2em)
#set super(typographic: false, size: 0.8em, baseline: -0.4em)
#set page(
  paper: report.paper,
  margin: if report.paper == "a4" { (x: 18mm, top: 21mm, bottom: 18mm) } else { (x: 18mm, top: 19mm, bottom: 16mm) },
  header: {
    set text(size: small)
    grid(columns: (auto, 1fr), align: (left, right), gutter: 2em, report.number, report.heading)
    v(-0.3em)
    line(length: 100%, stroke: 0.4pt + faint)
  },
  footer: context {
    set text(size: small)
    [Fingerprint #report.fingerprint #h(1fr) Page #here().page() of #counter(page).final().first()]
  },
)
#show heading: set text(fill: ink)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 11pt)
#show heading: set block(above: 1.3em, below: 0.7em)

#let spell(pieces) = for piece in pieces {
  if type(piece) == str { piece } else {
    let ((kind, inner),) = piece.pairs()
    if kind == "fraction" {
      box(baseline: 50% - 0.3em, inset: (x: 1pt, y: 2pt), grid(
        align: center, inset: (x: 1pt), spell(inner.at(0)), v(4pt), grid.hline(stroke: 0.5pt), v(3.5pt), spell(inner.at(1)),
      ))
    } else {
      let body = spell(inner)
      if kind == "italic" { emph(body) }
      if kind == "bold" { strong(body) }
      if kind == "faint" { text(size: 8pt, fill: faint, body) }
      if kind in report.tones { text(fill: rgb(report.tones.at(kind).first()), strong(body)) }
      if kind == "sub" { sub(body) }
      // Within `super`, a subscript would fall to the line below the exponent.
      if kind == "sup" { [\u{2060}#box(move(dy: -0.4em, text(size: 0.8em, body)))] }
      if kind == "tenfold" { [\u{2060}×\u{2060}10\u{2060}#super(body)] }
      if kind == "code" { text(font: "DejaVu Sans Mono", size: 8pt, tracking: -0.35pt, body) }
    }
  }
}

#let step(it) = {
  let result = if it.is_result { strong(spell(it.result)) } else { spell(it.result) }
  let sides = (it.equation, it.numbers).filter(side => side != ()).map(spell)
  let lead = if it.symbol != () { spell(it.symbol) + " = " }
  let one-line = lead + (..sides, result).join(" = ")
  if it.condition != () { one-line += [, since #spell(it.condition)] }
  let working = layout(room => {
    if sides.len() < 2 or measure(one-line).width <= room.width { one-line } else {
      let indent = if lead == none { 0pt } else { measure(spell(it.symbol) + " ").width }
      par(hanging-indent: indent + 1em, lead + sides.at(0))
      v(0.6em, weak: true)
      pad(left: indent, par(hanging-indent: 1em, "= " + sides.at(1) + " " + box("= " + result)))
    }
  })
  block(breakable: false, above: 0pt, below: 0pt, inset: (y: 2.9pt * report.stretch), stroke: (top: 0.3pt + luma(215)), grid(
    columns: (19%, 1fr, 23%), column-gutter: 6pt, align: (left + horizon, left + horizon, right + horizon),
    text(size: 9pt, par(leading: 0.35em, it.label)),
    text(size: 9.5pt, working),
    text(size: 8pt, fill: faint, par(leading: 0.35em, (it.cell, it.source).filter(line => line != "").join(linebreak()))),
  ))
}

#let givens(it) = block(fill: luma(245), inset: 5pt, width: 100%, breakable: it.rows.len() > 40, sticky: it.rows.len() <= 40, {
  set text(size: 9pt)
  grid(columns: (1fr, 1fr), column-gutter: 12pt, row-gutter: 0.55em, ..it.rows.map(given => {
    [#spell(given.name): #spell(given.value) #h(1fr) #box(text(size: 8pt, fill: faint, given.place))]
  }))
})

// A cell that starts with a piece in a tone, as a conclusion does, is filled with that tone.
#let toned(pieces) = {
  let kind = if pieces != () and type(pieces.first()) == dictionary { pieces.first().keys().first() } else { "" }
  if kind in report.tones { table.cell(fill: rgb(report.tones.at(kind).last()), spell(pieces)) } else { spell(pieces) }
}

#let tabulate(it) = {
  let count = it.widths.len()
  let total = it.widths.sum()
  let is-boxed = it.style in ("signatures", "conclusions", "worksheet")
  set text(size: (ruled: small, worksheet: 9pt).at(it.style, default: 9.5pt))
  set par(leading: 0.4em)
  let caption = text(size: 9pt, par(leading: 0.55em, spell(it.caption)))
  // A narrow table has its caption beside it, and any other above it.
  let is-narrow = it.caption != () and total <= 0.46 and it.rows.len() <= 30
  let inset = (x: 3.5pt, y: if it.style == "worksheet" { 4pt } else if is-boxed { 5pt } else { 2.9pt * report.stretch })
  let header = table.header(..it.header.map(label => table.cell(fill: luma(235), align: bottom, spell(label))))
  let body = table(
    columns: it.widths.map(width => width / if is-narrow { total } else { calc.max(total, 0.8) } * 100%),
    align: if it.style == "signatures" { horizon } else if it.to_the_right == () { left } else { it.to_the_right.map(wanted => if wanted { right } else { left }) },
    // One value for all cells is much quicker in a long table than a function.
    inset: if it.style == "signatures" { (column, row) => if row == 0 { inset } else if column == count - 1 { 2pt } else { inset + (y: 9pt) } } else { inset },
    stroke: if is-boxed { 0.5pt } else if it.style == "ruled" { (x: none, y: 0.3pt + luma(200)) },
    ..if it.header != () { (header,) },
    ..it.rows.map(row => if it.style == "signatures" {
      (..row.slice(0, -1).map(spell), link(report.sign_here + row.first().first(), box(width: 100%, height: 24pt)))
    } else if row.len() == count { row.map(toned) } else {
      table.header(level: 2, repeat: false, table.cell(colspan: count, align: left, strong(spell(row.first()))))
    }).flatten(),
  )
  if is-narrow {
    block(above: 1em, below: 1em, breakable: false, grid(columns: (total / 0.8 * 100%, 1fr), column-gutter: 10pt, body, pad(top: 3pt, caption)))
  } else {
    if it.caption != () { block(sticky: true, above: 1.1em, below: 0.5em, caption) }
    block(above: 0.7em, below: 1em, breakable: it.rows.len() > 6 or it.style != "ruled", body)
  }
  if it.note != "" { block(above: 0.5em, below: 1em, text(size: 8pt, fill: faint, it.note)) }
}

// The formula listing. A row with one cell is the name of a sheet.
#let listing(it) = {
  set text(size: small)
  for row in it.rows {
    if row.len() == 1 { block(sticky: true, above: 0.9em, below: 0.45em, strong(spell(row.first()))) } else {
      let (cells, label, formula) = row.map(spell)
      block(above: 0.36em * report.stretch, below: 0pt, breakable: false, par(hanging-indent: 0.8em, leading: 0.28em, [#strong(cells) #emph(label) #formula]))
    }
  }
}

#for (name, about, kind, relationship) in report.attachments {
  pdf.attach(name, read("attached/" + name, encoding: none), description: about, mime-type: kind, relationship: relationship)
}
#text(size: 11pt, fill: faint, report.above_title)
#block(above: 0.9em, below: 1.1em, text(size: 17pt, weight: "bold", fill: ink, report.title))

#let show-all(blocks) = for it in blocks {
  if it.kind == "Title" { heading(level: calc.max(it.level, 1), outlined: it.level > 0, bookmarked: true, it.text) }
  if it.kind == "Paragraph" { block(above: 0.75em, below: 0.75em, sticky: it.leads, spell(it.pieces)) }
  if it.kind == "Step" { step(it) }
  if it.kind == "Givens" { givens(it) }
  if it.kind == "PrintedTable" { if it.style == "listing" { listing(it) } else { tabulate(it) } }
  if it.kind == "Figure" { block(breakable: false, above: 1em, below: 1em)[#image(bytes(it.drawing), format: "svg") #text(size: 9pt, it.caption)] }
  if it.kind == "OwnPage" {
    pagebreak(weak: true)
    layout(room => {
      let whole = show-all(it.blocks) + show-all(it.figures)
      if measure(whole, width: room.width).height <= room.height { whole } else { show-all(it.blocks) }
    })
    pagebreak(weak: true)
  }
  if it.kind == "Contents" { block(breakable: false, outline(depth: it.depth)) }
}
#show-all(report.blocks)
#columns(2, gutter: 12pt, {
  set text(size: 9pt)
  show-all(report.appendices)
  // How much of the last page is used.
  context [#metadata((int(here().position().x > page.width / 2) + here().position().y / page.height) / 2) <end>]
})
