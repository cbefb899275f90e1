"""The bit-accurate model and the generator of polargen's polar encoders.

    import polargen
    code = polargen.Code(n=1024, k=536, crc="crc24c")
    codewords = code.encode(messages)
    polargen.generate(code, "out", parallel=32)
    points = polargen.ber(code, snr=[1, 2])

Keywords are the options of the `polargen` command, with `_` for `-`. Bad input raises ValueError.
`Bundle` gives a testbench the beats of a generated encoder. The modules `polargen.amaranth` and
`polargen.litex` put such an encoder into a design.
"""

from . import _native
from ._ber import ber
from ._bundle import Bundle, Frame
from ._code import Code, generate, load
from ._remarks import PolargenWarning

__version__ = _native.VERSION
__all__ = ["Bundle", "Code", "Frame", "PolargenWarning", "ber", "generate", "load"]
