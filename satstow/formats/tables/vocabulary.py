"""Headings in English, Spanish, French, German, Dutch, Italian and Portuguese, which several kinds of list share.

They are written as `heading_words` gives them: in lower case, with no blanks, accents, or words such as "de".
"""

from satstow.formats.tables.headings import LENGTH, NUMBER, SIZES, SWITCH, TEXT, WEIGHT, Column

# What names a row if nothing else does, the likeliest first.
MARKS = (
    "partname partid partno partnumber part panel piece caseno casenumber packageno palletno boxno crateno mark sku "
    "pieza nombre referencia etiqueta codigo articulo nom repere libelle etiquette article "
    "teil bauteil teilename artikel artikelnummer onderdeel naam nome pezzo codice articolo riferimento etichetta peca "
    "code ncolis nocolis sn srno slno no nr n pos #"
)
DESCRIPTION = Column(
    TEXT,
    "description > desc > designation > partdescription > itemdescription > cargodescription > goodsdescription > "
    "descriptionofgoods > descripcion > denominacion > bezeichnung > beschreibung > benennung > omschrijving > "
    "beschrijving > benaming > descrizione > descricao > designacao > commodity > goods > contents",
)
SIZE_COLUMNS = {
    "width": Column(
        LENGTH,
        "width w breadth b beam wide wid bredde breite breedte largeur ancho > cuttingwidth cutwidth zuschnittbreite > "
        "anchura larghezza largura larg largh partwidth panelwidth sheetwidth > "
        "finishedwidth widthfinished fertigbreite",
        hints="width breite* breedte* largeur ancho larghezza largura",
    ),
    "length": Column(
        LENGTH,
        "length > l > len > long > lgth > lengde lange laenge lengte longueur largo > "
        "cuttinglength cutlength zuschnittlange > longitud lunghezza lungh comprimento compr comp "
        "partlength panellength sheetlength > finishedlength lengthfinished fertiglange",
        hints="length len lgth lange* lengte* longueur largo longitud lunghezza comprimento",
        last_resort="depth height h tiefe hohe hoehe diepte hoogte profondeur hauteur fondo profundidad alto altura "
        "profondita altezza profundidade",
    ),
    "dimensions": Column(
        SIZES,
        "dimensions dimension dims dim measurements footprint > "
        "dimensiones medidas abmessungen abmessung afmetingen afmeting maten dimensioni misure dimensoes",
    ),
    "length_unit": Column(TEXT, "lengthunit dimensionunit dimunit sizeunit"),
}
QUANTITY = Column(
    NUMBER,
    "quantity qty count pcs pieces units copies demand amount anzahl antall noof nooff noofunits noofpieces noofitems "
    "totalquantity totalqty quantitytotal qtytotal > qnty quant numberofpieces numberofitems numberofunits "
    "noofcontainers numberofcontainers cantidad cantidadpiezas npiezas nopiezas "
    "cant cdad ctd unidades uds piezas quantite qte qt nb nbre nombrepieces "
    "menge stuck stueck stk stck stuckzahl anz aantal stuks hoeveelheid quantita qta pezzi pz "
    "quantidade qtd qtde pecas > noofpackages numberofpackages packages pkgs noofpkgs cartons ctns noofcartons "
    "pallets noofpallets bultos colis nbcolis nombrecolis colli packstucke",
    hints="qty quantity pcs pieces count copies cantidad piezas unidades quantite qte anzahl* menge* stuckzahl* "
    "aantal* stuks quantita pezzi quantidade qtd pecas",
)
PACKAGES = "packages pkgs cartons ctns pallets cases crates bultos colis colli packstucke"
MATERIAL_COLUMNS = {
    "material": Column(
        TEXT,
        "material materialname materiau materiaux matiere materiaal materiale werkstoff sheetmaterial > "
        "materialcode mat > species wood holzart houtsoort essence madera",
        hints="material* materia* matiere werkstoff*",
    ),
    "thickness": Column(
        LENGTH,
        "thickness thick thk espesor grosor grueso epaisseur ep epais dicke starke staerke dikte spessore spess sp "
        "espessura esp materialthickness materialstarke > cuttingthickness > finishedthickness",
        hints="thickness thk gauge espesor grosor epaisseur dicke* starke* dikte* spessore espessura",
    ),
}
SWITCHES = {
    "enabled": Column(
        SWITCH,
        "enabled enable active include included activo activado habilitado incluir actif activee inclure "
        "aktiv aktiviert actief ingeschakeld attivo abilitato ativo ativado",
    ),
    "disabled": Column(SWITCH, "disabled inactive exclude excluded skip omit cancelled canceled deaktiviert excluir"),
}
WEIGHT_COLUMNS = {
    "unit_weight": Column(
        WEIGHT,
        "unitgrossweight grossweighteach grossweightperunit grossweightperpiece gwperunit gwctn gwpc unitgw > "
        "unitweight weightunit weighteach weightperunit weightperitem weightperpiece unitwt pesounitario pesounit "
        "poidsunitaire stuckgewicht einzelgewicht gewichtprostuck stukgewicht gewichtperstuk",
    ),
    "weight": Column(
        WEIGHT,
        "vgm vgmweight verifiedgrossmass > grossweight weightgross grosswt gross gw gwt grosswgt grossmass grwt "
        "pesobruto poidsbrut bruttogewicht gewichtbrutto brutto brutogewicht gewichtbruto bruto brut pesolordo lordo > "
        "weight mass wt gewicht vekt poids wgt peso gew",
        hints="weight wt wgt mass masse masa massa kg kgs tonnes tons lbs peso poids gewicht*",
    ),
    "total_weight": Column(
        WEIGHT,
        "totalgrossweight totalgw totalgross grossweighttotal pesobrutototal poidsbruttotal > "
        "totalweight weighttotal totalwt totweight totalmass lineweight "
        "pesototal poidstotal gesamtgewicht gewichtgesamt totaalgewicht pesototale",
    ),
    "net_weight": Column(
        WEIGHT,
        "netweight weightnet netwt nettweight net nw nwt netmass pesoneto poidsnet nettogewicht gewichtnetto netto "
        "pesonetto pesoliquido > cargoweight payload",
    ),
    "tare": Column(WEIGHT, "tare tareweight tara taragewicht tarra"),
    "weight_unit": Column(TEXT, "unitofweight weightuom"),
}

# Words of a heading that make it no rule of a layout, whatever its other words are.
ABOUT_SOMETHING_ELSE = (
    "edge* edging band banding kante* canto cantos chant chants bordo bordi borda fita "
    "price* cost* precio prix preis* prijs* prezzo preco coste cout kosten costo custo cena pris hinta"
)
# Words of a heading that explain its numbers or its yes and no.
HARMLESS = (
    "height ht h hohe hoehe hoogte hauteur alto altura altezza depth volume* cbm vol area flache superficie surface "
    "id ref reference code line row pos position index seq serial item order po invoice booking seal bl hs "
    "job project lot batch date year week eta etd phone zip postcode "
    "note notes remark remarks comment comments nota notas bemerkung* opmerking* remarque* observa* "
    "colour color couleur farbe kleur colore cor owner customer client shipper consignee supplier operator carrier "
    "teu up upright tilt full empty laden soc "
    "voyage vessel room cabinet stackable stack stacking fragile stapelbar* stapelbaar gerbable apilable eur usd gbp"
)
