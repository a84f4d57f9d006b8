import pytest

from linelab import InputError
from linelab.teaching.problems.answers import answer_html

REPLIES = {
    "1250": "Right",
    " 1 250,0 ": "Right",
    "1,250": "Right",
    "1.250,0": "Right",
    "1.25e3": "Right",
    "1,25×10^3 kV": "Right",
    "1259": "Right",
    "1270": "Close",
    "−1250": "sign",
    "2165": "√3 times too large",
    "721,7": "√3 times too small",
    "3750": "is 3 times too large",
    "1.25": "1000 times too small",
    "1250000": "wanted in kV",
    "21.8": "degrees and radians",
    "625": "<b>Half</b>",
    "0": "Nothing",
    "999": "Go through your steps",
    "": "Type a number in kV",
    "1,2,3": "Type a number",
    "<img src=x>": "Type a number",
}


def test_each_slip_is_named(page):
    page.set_content(answer_html("U", 1250, "kV", 0.01, {"<b>Half</b>": 625, "Nothing": 0}))
    for typed, reply in REPLIES.items():
        page.get_by_label("U").fill(typed)
        page.get_by_role("button", name="Check").click()
        assert reply in page.get_by_role("status").inner_text(), typed


def test_a_slip_that_would_pass_as_right_is_refused():
    with pytest.raises(InputError, match='the slip "Near" is 100'):
        answer_html("U", 100, "kV", 0.01, {"Near": 100.5})


RIGHT = {
    (
        38.01,
        "kV",
    ): "38010 V|38.01 kv|38.01KV|38,010 volts|0.03801 MV|38.01 kilovolts|65.835/sqrt(3)|"
    "65.835 kV/√3|65835/sqrt(3) V|3.801*10**4 V|3.801×10⁴ V|38.01.|"
    "(36+2.01)|38 kV + 10 V|2x19.005",
    (0.3764, "Ω/km"): "0.3764 ohm/km|.3764 Ohms per km|376.4 mΩ/km|0.3764 mohm/m|0.6058 Ω/mile|"
    "0.3764 Ω·km⁻¹|0.3764 ohm km^-1|2*pi*50*1.198e-3|100 pi 1.198e-3",
    (
        12.5,
        "Mvar",
    ): "12.5 MVAr|12.5 mvar|12500 kVAR|12.5 MVARs|12 500 000 var|25 sin(30°)|25*cos(pi/3)",
    (150, "MW"): "150 mw|0.15 GW|150 megawatts|-(-150)|2^-1*300|300 ln(e)/2|np.sqrt(22500)",
    (-9.17, "°"): "-9.17 deg|−9.17°|-9.17 degrees|-0.16005 rad|-160.05 mrad",
    (0.975, "pu"): "0.975 p.u.|0.975pu|97.5 %|0.975 per unit|0.975 PU|0.975p.u",
    (97.5, "%"): "97.5%|97.5 per cent|0.975 pu",
    (4.7, "µF"): "4.7 uF|4.7 μF|4.7 uf|4700 nF|4.7e-6 F|4.7 microfarads",
    (2.76, "mS"): "2.76 ms|2760 µS|0.00276 siemens",
    (2.5, "ms"): "2.5 msec|2500 us|0.0025 s",
    (48.3, "mm²"): "48.3 mm2|48.3 mm^2|0.483 cm²|48.3e-6 m²",
    (80, "°C"): "80 °C|80 C|80 degC|80 degrees Celsius",
    (0.62, "K·m/W"): "0.62 K m/W|0.62 K.m/W|0.62 m*K/W",
    (35.9, "nΩ·m"): "35.9 nΩm|3.59e-8 ohm m|0.0359 ohm mm2/m|3.59e-8 ohm-m",
    (520, "lei/km"): "520 lei/km|0.52 lei/m",
    (1.2, "km"): "1200 m|1200000 mm|3937 ft",
    (3000 + 4000j, "Ω"): "3000+4000j|3000 + j4000 ohm|3+j4 kΩ|(3+4i) kohm|5000∠53.13|5 kΩ < 53.13°|"
    "5@53.13 deg kΩ|5000 angle 0.9273 rad|5000 exp(j0.9273)|5000e^(j*53.13°)|1/(0.00012-j0.00016)",
    (200 - 65j, "MVA"): "200 MW - j65 Mvar|210.3<-18|200-65j MVA",
    (2.5, ""): "2.5|5/2|250 %|2.5 pu",
}
JUDGED = [
    ((0.3764, "Ω/km", 0.005, {"A slip": 0.381}), "0.38", "another digit"),
    ((0.3764, "Ω/km", 0.005, {"A slip": 0.381}), "380 mΩ/km", "another digit"),
    ((0.3764, "Ω/km", 0.005, {"A slip": 0.381}), "0.380", "A slip"),
    ((0.3764, "Ω/km", 0.005, {}), "0.37", "Close"),
    ((437, "A", 0.001, {}), "440", "another digit"),
    ((3.44 + 4.46j, "Ω", 0.001, {}), "3.4 + j4.5", "another digit"),
    ((3 + 4j, "Ω", 0.01, {}), "3 - j4", "conjugate"),
    ((3 + 4j, "Ω", 0.01, {}), "5.00", "not the angle"),
    ((150, "MW", 0.01, {}), "150 mW", "power of ten"),
    ((150, "MW", 0.01, {}), "150 Mvar", "does not fit"),
    ((38, "kV", 0.01, {}), "38 kA", "does not fit"),
    ((38, "kV", 0.01, {}), "38∠4", "magnitude alone"),
    ((38, "kV", 0.01, {}), "1/0", "Type a number"),
    ((38, "kV", 0.01, {}), "3 8", "Type a number"),
    ((38, "kV", 0.01, {}), "window.x=38", "Type a number"),
    ((38, "kV", 0.01, {}), "constructor(38)", "Type a number"),
    ((38, "kV", 0.01, {}), "(" * 100, "Type a number"),
]
REPLY = """(typed) => {
    document.querySelector("input").value = typed;
    document.querySelector("button").click();
    return document.querySelector("[role=status]").textContent;
}"""


def test_a_box_takes_what_students_type(page):
    cases = [
        ((answer, unit, 0.001, {}), typed, "✓ Right")
        for (answer, unit), forms in RIGHT.items()
        for typed in forms.split("|")
    ]
    missed, shown = [], None
    for key, typed, expected in cases + JUDGED:
        if key != shown:
            shown = key
            page.goto("about:blank")
            page.set_content(answer_html("X", *key))
        if expected not in (reply := page.evaluate(REPLY, typed)):
            missed.append((typed, key[1], reply))
    assert not missed
