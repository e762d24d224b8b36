"""The words that head the columns of registers, in English, German, French and Dutch.

``SYNONYMS`` turns a heading into plain English words, and the other tables say what sets of such words mean.
Every entry is written in lower case and without accents. Plurals and compounds of these words need no entry.
"""

# The labels: what a column can mean, besides a parameter. A ``column`` statement spells them in the same way.
TAG, TYPE, MODEL, PART_OF, FUNCTION, UNIT = "tag", "type", "model", "part_of", "function", "unit"
SERVICE, MAKER, SOURCE, IGNORE = "service", "maker", "source", "ignore"
DESCRIPTION, SUBSYSTEM, TAGS, VOTING = "description", "subsystem", "tags", "voting"
FROM, TO, VALVES, DIRECTION, ONE_WAY = "from", "to", "valves", "direction", "one_way"
PARAMETER, VALUE = "parameter", "value"
REMARK, STATUS, MODEL_NAME, KIND, ROLE = "remark", "status", "model_name", "kind", "role"
PART, NEEDS, CHANNEL, GROUP, APPLIES_TO = "part", "needs", "channel", "group", "applies_to"
STATED = {"pfd": "stated_pfd", "rrf": "stated_rrf", "pfh": "stated_pfh", "sil": "stated_sil"}
"""For each target, the meaning of a column that holds the author's own result instead."""
SAFETY_TIME = "process safety time"
"""The meaning of a column "PST" in seconds or minutes. No statement can give it."""
SENSORS, LOGIC, FINAL = "sensors", "logic", "final"
"""The subsystems of a function."""
ROLE_OF_SUBSYSTEM = {SENSORS: "sensor", LOGIC: "logic_solver", FINAL: "final_element"}
NAME_OF_SUBSYSTEM = {SENSORS: "sensors", LOGIC: "logic_solver", FINAL: "final_elements"}
"""How a ``column`` statement spells each subsystem."""

SYNONYMS = {
    "tag": "tagname, messstelle, mess stelle, msr stelle, plt stelle, kennzeichen, kennzeichnung, kks, akz, repere, "
    "etiquette, tagnummer, label",
    "no": "nos, nr, num, number, nummer, numero, n",
    "id": "ident, identifier, identifiant, identification, identificatie, kennung, code, ref",
    "name": "nom, naam",
    "model": "modell, modele, model code, part no, part number, typenbezeichnung, typnummer, typenummer",
    "type": "typ",
    "device": "gerat, geraet, appareil, apparaat, toestel, equipment, equipement, materiel, instrument, component, "
    "komponente, composant, bauteil",
    "maker": "manufacturer, make, mfr, mfg, vendor, supplier, brand, hersteller, fabrikat, fabricant, constructeur, "
    "marque, fournisseur, fabrikant, merk, leverancier",
    "source": "quelle, bron, origin, origine, herkunft, herkomst",
    "data": "daten, donnees, gegevens",
    "certificate": "zertifikat, certificat, certificaat",
    "description": "desc, descr, beschreibung, bezeichnung, benennung, designation, libelle, omschrijving, "
    "beschrijving, title, titel, intitule",
    "service": "duty, dienst, messaufgabe, aufgabe, verwendung, toepassing, application",
    "parent": "part of, belongs to, in series with, teil von, gehort zu, gehoert zu, bestandteil von, partie de, "
    "fait partie de, appartient a, onderdeel van, deel van, hoort bij",
    "failure": "fail, ausfall, ausfalle, ausfaelle, fehler, defaillance, panne, faal, falen, storing, uitval",
    "rate": "taux, snelheid",
    "failure rate": "faalfrequentie, faalkans, failure frequency, storingsfrequentie",
    "lambda": "l, lamda",
    "dangerous": "dang, gefahrlich, gefaehrlich, gefahrbringend, dangereux, dangereuse, gevaarlijk",
    "safe": "sicher, ungefahrlich, sure, veilig",
    "detected": "det, erkannt, entdeckt, detecte, gedetecteerd, ontdekt, revealed",
    "undetected": "undet, not detected, unerkannt, unentdeckt, nicht erkannt, non detecte, non detectee, "
    "non detectees, non detectes, ongedetecteerd, niet gedetecteerd, onontdekt, unrevealed",
    "proof": "periodic, periodique, periodiek, wiederholung, wiederkehrend, full, complet, functional",
    "test": "testing, pruf, pruef, prufung, pruefung, essai, epreuve, beproeving",
    "proof test": "wkp, funktionsprufung, fst",
    "interval": "intervall, intervalle, period, periode, periodicite, periodicity, frequency, frequence, frequentie, "
    "freq, frist, turnus, termijn, time between, between",
    "coverage": "cov, effectiveness, efficiency, abdeckung, deckung, deckungsgrad, aufdeckungsgrad, abdeckungsgrad, "
    "tiefe, couverture, efficacite, dekking, dekkingsgraad, effectiviteit",
    "pst": "pvst, partial stroke, partial valve stroke, partial stroking, teilhub, course partielle, deelslag, "
    "partiele slag, partiel, partial",
    "diagnostic": "diag, diagnose, diagnostique, diagnostisch",
    "duration": "dauer, duree, duur",
    "time": "zeit, temps, tijd",
    "mission": "missie, einsatz",
    "life": "lifetime, lebensdauer, duree de vie, levensduur",
    "useful": "utile, nuttige, bruikbare",
    "useful life": "gebrauchsdauer, nutzungsdauer, gebruiksduur, service life",
    "repair": "reparatur, reparation, reparatie, instandsetzung",
    "restore": "restoration, wiederherstellung, retablissement, restauration, herstel",
    "renewal": "overhaul, erneuerung, renouvellement, vernieuwing",
    "mean": "average, avg, mittlere, moyen, moyenne, gemiddelde",
    "pfd": "pfdavg, pfdmoy, pfdgem, probability of failure on demand",
    "pfh": "pfhd",
    "systematic": "systematisch, systematique",
    "capability": "capable, eignung, fahigkeit, capacite, aptitude, geschiktheid",
    "hft": "hardware fault tolerance, fault tolerance, hardware fehlertoleranz, fehlertoleranz, fouttolerantie",
    "sff": "safe failure fraction",
    "rrf": "risk reduction, risikominderung, risikoreduzierung, reduction du risque, reduction de risque, frr, "
    "risicoreductie",
    "sil": "safety integrity level",
    "factor": "faktor, facteur",
    "error": "erreur, fout, uncertainty, unsicherheit, incertitude, onzekerheid",
    "error factor": "fehlerfaktor",
    "cost": "kosten, cout, price",
    "group": "gruppe, groupe, groep, campaign",
    "min": "minimum, minimal, shortest, kurzeste, minimaal",
    "max": "maximum, maximal, longest, langste, maximaal",
    "operating": "operation, betrieb, fonctionnement, bedrijf",
    "count": "anzahl, nombre, aantal, observed",
    "confidence": "vertrauen, vertrauensniveau, konfidenz, confiance, betrouwbaarheidsniveau",
    "bypass": "uberbruckung, inhibition, overbrugging, override",
    "beta": "ccf, common cause, gemeinsame ursache, cause commune, mode commun, dcc, gemeenschappelijke oorzaak",
    "sif": "safety function, safety instrumented function, sicherheitsfunktion, schutzfunktion, fonction de securite, "
    "fonction instrumentee de securite, fis, veiligheidsfunctie, beveiliging, ipf, interlock, verriegelung",
    "function": "funktion, fonction, functie, loop, kreis, boucle",
    "sensor": "sensorik, initiator, initiating, input, transmitter, aufnehmer, geber, eingang, capteur, entree, "
    "opnemer, ingang, sensing, se",
    "logic": "logic solver, solver, ls, plc, logik, steuerung, ssps, sps, logique, automate, solveur, traitement, "
    "logica, besturing, controller",
    "final": "fe, actuator, output, aktor, aktorik, stellglied, stellglieder, ausgang, actionneur, terminal, "
    "terminaux, finaux, sortie, eindelement, uitgang",
    "voting": "vote, voted, moon, koon, architecture, arch, config, configuration, redundancy, architektur, "
    "m oo n, k oo n, m out of n, k out of n, n oo m, x oo y, "
    "auswahl, auswahllogik, bewertung, redundanz, redondance, architectuur, stemming, voting logic, logique de vote",
    "subsystem": "sub system, teilsystem, sous systeme, deelsysteem, subsysteem",
    "target": "required, req, reqd, req d, requirement, specified, allocated, soll, ziel, gefordert, "
    "erforderlich, requis, "
    "cible, vise, objectif, exige, vereist, doel, eis, gewenst",
    "achieved": "calculated, calc, actual, result, verified, attained, erreicht, berechnet, ist, ergebnis, atteint, "
    "calcule, obtenu, resultat, behaald, berekend, resultaat",
    "previous": "old, former, original, proposed, alternative, alt, bisher, ancien, precedent, oud, vorig",
    "date": "last, next, due, datum, letzte, nachste, dernier, prochain, laatste, volgende",
    "demand": "anforderung, sollicitation, demande, aanspraak",
    "demand mode": "betriebsart, mode of operation, operating mode",
    "from": "von, de, depuis, van, upstream, amont",
    "to": "nach, bis, a, vers, naar, tot, downstream, aval",
    "valve": "ventil, armatur, vanne, klep, kleppen, afsluiter",
    "direction": "richtung, sens, richting",
    "flow": "fluss, stromung, ecoulement, stroom",
    "parameter": "parametre, setting, assumption, annahme, hypothese, aanname, kenngrosse, grosse, property",
    "value": "wert, valeur, waarde",
    "default": "vorgabe, standard, defaut, standaard",
    "unit": "uom, einheit, unite, eenheid",
    "of": "the, for, per, in, and, by, as, acc, according, der, des, die, fur, pro, gemass, und, la, le, les, en, "
    "pour, par, selon, et, het, voor, volgens",
}
"""For each plain English word, the other ways to write it."""

FILLERS = (
    "of, from, to, value, data, device, default, assumed, used, applied, certified, planned, typical, element, iec"
)
"""Words that add nothing to any heading."""
FILLERS_OF = {"rate": "failure, rate, lambda", "interval": "time", "duration": "time", "share": "factor, rate"}
"""Words that add nothing to the heading of a parameter with this dimension."""
RESULTS = "achieved, previous, date"
"""Words that show that a column is no input, whether they stand in its own title or in that of its group."""
QUALIFIERS = "reference, total, sum, spurious, limit, margin, budget, share, contribution, ratio, without, not, non, "
QUALIFIERS += "procedure, remark, comment, note, status, extended, extension, deferral, grace, tolerance, lower, upper"
"""Words that change what a heading means, so that it must not be read by its other words alone."""
NUMBERING = "no, id, item, pos, position, row, line, index, lfd, rev, revision, page, sheet, blatt, zeile, ligne, regel"
"""A heading that ends in one of these words stands over numbers that only name things."""

OF_PARAMETERS = {
    "pfd": "pfd, mean pfd",
    "lambda_du": "du, dangerous undetected",
    "lambda_dd": "dd, dangerous detected",
    "lambda_dr": "dr",
    "lambda_d": "lambda d, dangerous, total dangerous",
    "lambda_s": "lambda s, s rate, safe, total safe",
    "lambda_sd": "sd, safe detected",
    "lambda_su": "su, safe undetected",
    "dc": "dc, dcd, dc d, dc mean, diagnostic coverage",
    "mttf_d": "mttfd, mttf dangerous, mean time dangerous failure",
    "mtbf": "mean interval failure",
    "p_tif": "ptif, tif, test independent failure, tif probability",
    "proof_test": "ti, t1, pti, tp, t proof, tproof, test interval, test every, proof interval, proof test",
    "test_offset": "offset, test offset, stagger, versatz, decalage",
    "proof_coverage": "ptc, cpt, pte, test coverage, proof coverage, proof test coverage",
    "pst": "pst, pst test, pst interval, pst ti, stroke test, stroke interval",
    "pst_coverage": "pstc, dc pst, pst coverage, pst test coverage, stroke coverage, stroke test coverage",
    "test_duration": "test duration, proof test duration, bypass time, bypass duration, test bypass, proof test bypass",
    "pst_duration": "pst duration, pst test duration, pst bypass",
    "mission": "mt, tm, mission, mission duration, mission life, life, renewal interval, overhaul interval",
    "useful_life": "useful life",
    "mttr": "mean time restore, mean time repair, restore time, restore duration, repair time, repair duration",
    "mrt": "mrt",
    "on_detected": "detected failure action, on detected failure, fault reaction, failure reaction, fehlerreaktion",
    "device_type": "type ab, type a b, type to b, type iec, type 61508, type voting",
    "hft": "internal hft",
    "sc": "systematic capability, sil capability, systematic sil",
    "route": "route, voting route, hardware route, pfad, route 1h 2h",
    "error_factor": "ef, error factor",
    "failures": "failure count, no failure, recorded failure, du failure count",
    "service_time": "service time, operating time, operating duration, cumulative time, cumulative operating time",
    "test_cost": "test cost, proof test cost",
    "test_group": "test group, proof test group",
    "min_proof_test": "min ti, min interval, min test interval, min proof test",
    "max_proof_test": "max ti, max interval, max test interval, max proof test",
    "beta": "beta, beta du",
    "beta_d": "betad, beta dd, beta detected",
    "beta_factor": "beta voting factor, c voting, cmoon",
    "beta_error_factor": "beta ef, beta error factor",
    "causes": "linked causes",
    "testing": "test strategy, test policy, test timing, test regime",
    "sil": "sil, sil level, sil class",
    "rrf": "rrf, rrf factor",
    "demand": "demand, mode",
    "b10d": "b10d, b10 d, b10 dangerous",
    "cycles": "cycles, nop, switching cycles, operating cycles, schaltspiele",
    "trip": "trip, trip mode, trip principle, trip philosophy, dtt ett",
    "confidence": "confidence, confidence level",
}
"""The usual headings of each parameter, besides its own name. Add an entry here for a new parameter."""
HEADED_BY_NAME_ALONE = ("probability", "pfh", "renewal_time", "sff", "beta_r", "renewal", "role", "kind")
"""The parameters that need no entry above, because registers use their own name or a synonym of that name."""

# The headings of the labels on each kind of sheet.
OF_COMPONENTS = {
    TAG: "tag, tag no, tag id, tag name, valve tag, device no",
    MODEL: "model, model no, model name, model id, model type, maker model, type no, type id",
    TYPE: "type, type name",
    PART_OF: "parent, parent tag",
    SERVICE: "service, description, tag description",
    MAKER: "maker",
    SOURCE: "source, certificate, data reference, failure rate source, source reference",
    FUNCTION: "sif, sif no, sif id, sif tag, function, function no, function id",
    UNIT: "unit",
}
OF_FUNCTIONS = {
    FUNCTION: "sif, sif no, sif id, sif tag, sif reference, function, function no, function id, function tag",
    DESCRIPTION: "description, service, hazard, sif description, function description, sif name, function name",
    SUBSYSTEM: "subsystem, part, role, element, subsystem type, element type",
    TAGS: "tag, tag no, tag id, device, channel, expression, block",
    VOTING: "voting",
}
OF_PIPES = {
    FROM: "from, from junction, from node, start, source",
    TO: "to, to junction, to node, end, destination",
    VALVES: "valve, valve tag, valve no, tag, isolation valve, shutdown valve",
    DIRECTION: "direction, flow, flow direction",
    ONE_WAY: "one way, oneway, einweg, direction unique",
}
OF_DEFAULTS = {PARAMETER: "parameter, name, item, description", VALUE: "value, default", UNIT: "unit"}
SUBSYSTEMS = {"sensor": SENSORS, "logic": LOGIC, "final": FINAL, "valve": FINAL}
"""The words of a heading that name a subsystem."""
GENERAL_NAMES = ("name", "id", "item", "component", "instrument", "device")
"""Headings of a column that may hold the names of the rows, if no column is called Tag or Function."""

# The words below are not in the phrasebooks. They explain only the columns to which the tables above give no meaning.
REMARKS = (
    "service, description, maker, model, source, basis, certificate, name, function name, p id, pid, drawing, dwg, "
    "document, doc, sheet, page, revision, rev, date, issued, location, area, plant, site, train, system, unit, "
    "plant unit, process unit, equipment protected, protected equipment, equipment under control, euc, vessel, line, "
    "cabinet, panel, rack, slot, junction box, cable, terminal, address, i o, io, i o type, signal, signal type, "
    "serial, asset, order, medium, fluid, material, hazard, hazardous event, consequence, cause, initiating cause, "
    "initiating event, scenario, hazop, lopa id, lopa reference, srs, node, safe state, fail position, fail action, "
    "fail safe position, reset, procedure, test procedure, proof test procedure, test method, owner, responsible, "
    "author, prepared, checked, approved, by, client, project, company, contractor, discipline, colour, "
    "initials, signature, signed, originator, reviewed by, verified by, modified by, updated by, changed by, "
    "entered by, moc, management of change, change request, work order, tested by, "
    "functional location, process connection, hazardous area, area classification, c e, cause and effect, "
    "data id, data reference, reference, datasheet, data sheet, safety manual, ex, ex zone, zone, "
    "ort, einbauort, anlage, zeichnung, gefahr, gefahrdung, emplacement, danger, locatie, gevaar, tekening"
)
"""The headings of texts that bear on no figure."""
REMARKS_WITH_FIGURES = (
    "set point, setpoint, sp, trip point, trip set point, trip setpoint, trip setting, trip value, trip level, "
    "trip limit, alarm limit, alarm level, range, span, size, rating, voltage, supply voltage, "
    "response time, closing time, stroke time, travel time, process safety time, safety time, trip delay, "
    "calibrated range, measuring range, accuracy, ip rating, firmware, firmware version, install date, "
    "installation date, year installed, installation year, grenzwert, schaltpunkt, messbereich, seuil, instelwaarde"
)
"""The headings of figures that bear on no PFDavg."""
COMMENTS = (
    "remark, remarks, comment, comments, note, notes, trip action, action, actions, effect, effects, "
    "bemerkung, bemerkungen, anmerkung, anmerkungen, kommentar, hinweis, remarque, remarques, commentaire, "
    "commentaires, observation, observations, opmerking, opmerkingen"
)
"""The headings of free remarks. Such a cell is searched for tags, and for the words of ``DOUBTFUL_STATUS``."""
STATUSES = "status, state, design status, lifecycle status, zustand, statut, etat"
FILLERS_OF_REMARKS = "of, no, id, sif, function, device, instrument, tag, valve, sensor, final, element, process"
DELETED = (
    "deleted, void, voided, withdrawn, cancelled, canceled, removed, demolished, decommissioned, obsolete, superseded, "
    "gelöscht, entfallen, gestrichen, supprimé, supprimée, annulé, annulée, vervallen, verwijderd"
)
"""The words of a row that no longer holds."""
DOUBTFUL_STATUS = (
    f"{DELETED}, spare, future, hold, not installed, out of service, not in service, not used, mothballed, "
    "bypassed, inhibited, overridden, stuck, defective, faulty, überbrückt, defekt, inhibé, shunté, overbrugd, "
    "reserve, zukünftig, futur, réserve, toekomstig"
)
"""The words of a row whose device may not be there, or may not act."""
PARTS = (
    "barrier, isolator, relay, solenoid, sov, actuator, positioner, booster, amplifier, converter, card, module, "
    "contactor, pilot, seal, supply, exhaust, trennverstarker, barriere, magnetventil, antrieb, relais, electrovanne, "
    "actionneur, magneetventiel, aandrijving"
)
"""The words that head a column of parts."""
KIND_WORDS = "device, item, kind, type, description, element, class, category, of, art"
"""A heading of only these words stands over what kind of device a row is."""
CAUTIOUS_MODES = {"demand": "high", "trip": "energise"}
"""The criteria of a requirement that a default or a remark can state, each with its less favourable choice."""
GLOSSARIES = (
    "abbreviation, abbreviations, acronym, acronyms, glossary, definitions, terminology, legend, abkürzungen, "
    "abréviations, afkortingen"
)
"""The titles of a sheet that only explains terms."""
CHANNELS = "ch, chan, channel, leg, kanal, voie, canal, kanaal"
GROUPS = "group, voting group, voted group, sub group, subgroup"
SCOPES = "applies to, applicable to, applicability, scope, valid for, for, gilt fur"
OTHER_LAYERS = "ipl, ipls, layer, layers, bpcs, alarm, operator, relief, psv, other, existing, safeguard, safeguards"
"""The words of a heading that show that a PFD or an RRF is that of another layer of protection."""
LOGIC_SOLVERS = "logic solver, logic, solver, plc, cpu, sis, ssps, sps, steuerung, automate, besturing, controller"
SENSING_DEVICES = "transmitter, sensor, detector, analyser, analyzer, scanner, probe, radar, thermocouple, rtd, meter"
ACTING_DEVICES = "valve, valves, actuator, solenoid, sov, contactor, breaker, damper, ventil, vanne, klep, antrieb"
"""These three lists name the devices by which the roles in a chain can be told."""
