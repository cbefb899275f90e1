"""The C library, from C under Valgrind and from SystemVerilog under Verilator."""

import nr_chain
from simulation import LINK
from support import (
    BUILD,
    FIXTURES,
    ROOT,
    attempt,
    command,
    digits,
    random_bits,
    reference_codeword,
    run,
)

LINKING = [f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lpolargen_c"]
# The first 36 bits of the Gold sequence for a c_init of 1010, with the first on the left.
SCI1_SEQUENCE = 0x1C115FFF7


def cases():
    """A manifest, frame options, a message, and the codeword of the independent references."""
    command(f"gen {LINK} --out link")
    command("gen --nr dci,uci --out nr")
    manifest = "link/polar_encoder.json"
    first, second, payload = (random_bits(bits).tolist() for bits in (27, 6, 40))
    dci = nr_chain.encode(nr_chain.DCI, payload, 108, 0x4601)
    uci = nr_chain.encode(nr_chain.UCI, payload, 99, 0)
    command("gen --nr sci1 --scramble --out sidelink")
    # An sci1 is a dci for RNTI 0.
    sci1 = nr_chain.encode(nr_chain.DCI, payload[:12], 36, 0)
    scrambled = f"{int(digits(sci1), 2) ^ SCI1_SEQUENCE:036b}"
    return [
        ("sidelink", "--a 12 --e 36", digits(payload[:12]), scrambled),
        ("link", "", digits(first), digits(reference_codeword(manifest, first))),
        (manifest, "--code 1", digits(second), digits(reference_codeword(manifest, second, 1))),
        ("nr", "--channel dci --a 40 --e 108 --rnti 0x4601", digits(payload), digits(dci)),
        ("nr", "--channel=pucch --a=40 --e=99", digits(payload), digits(uci)),
    ]


def test_a_c_program_gets_codewords_and_errors_with_no_fault_in_memory():
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-g", "-pthread"]
    include = ROOT / "bindings/c/include"
    run("cc", *flags, f"-I{include}", FIXTURES / "library_test.c", "-o", "test", *LINKING)
    words = [word for case in cases() for word in case]
    printed = run("valgrind", "--error-exitcode=9", "--leak-check=full", "./test", *words)
    assert printed == f"{command('--version').strip()}: 5 cases\n"


def test_the_systemverilog_package_encodes_and_stops_on_an_error():
    sources = [ROOT / "bindings/systemverilog/polargen_pkg.sv", FIXTURES / "package_tb.sv"]
    run("verilator", "--binary", "-j", "0", "-o", "tb", *sources, "-LDFLAGS", " ".join(LINKING))

    def simulate(manifest, options, message):
        words = [f"+manifest={manifest}", f"+options={options}", f"+message={message}"]
        return attempt("obj_dir/tb", *words)

    for *given, message, codeword in cases():
        done = simulate(*given, message)
        assert done.returncode == 0
        assert done.stdout.splitlines()[0] == f"{len(message)} {len(codeword)} {codeword}"
    for given, reason in [
        (["missing", "", "0"], "cannot read missing"),
        (["link", "--code 2", "0"], "--code 2 is out of range"),
        (["link", "--code 1", "01"], "the message has 2 bits"),
    ]:
        done = simulate(*given)
        assert done.returncode != 0 and f"polargen: {reason}" in done.stdout
