// Drives a generated encoder under Verilator. It knows the handshake, and nothing of polar codes.
//
//   Vdut SEED STALLS REPORT [WAVEFORM]
//
// Input beats come on standard input, and output beats go to standard output. A beat is one byte for tlast, and then
// the bytes of each field of the stream, least significant first. With a control stream, the bytes of the control
// word come before each frame. The file REPORT receives JSON with either the timing or the fault that ended the run.
// Whatever the RTL itself prints, as with $display, goes to standard error.
//
// shape.h defines IN_FIELDS and OUT_FIELDS, each a list of FIELD(port, bytes); HAS_READY, which is 0 for
// streams with no tready; CONTROL_BYTES, which is 0 without a control stream; and TIMEOUT_CYCLES, the cycles with no
// transfer that count as a hang.

#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <string>

#include "Vdut.h"
#include "shape.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

namespace {

#define FIELD(port, bytes) +(bytes)
using InBeat = std::array<uint8_t, 1 IN_FIELDS>;
using OutBeat = std::array<uint8_t, 1 OUT_FIELDS>;
#undef FIELD
using ControlWord = std::array<uint8_t, CONTROL_BYTES>;

// The number of cycles after the last frame in which no further beat may appear.
constexpr uint64_t DRAIN_CYCLES = 64;

// SplitMix64, so that a seed gives the same stalls with every C++ library.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

 private:
  uint64_t state_;
};

// The stalls of one stream. They come in bursts of random length, each with its own stall probability from 0 to 1.
class Stalls {
 public:
  Stalls(uint64_t seed, bool enabled) : random_(seed), enabled_(enabled) {}

  bool now() {
    if (!enabled_) return false;
    if (left_ == 0) {
      static constexpr unsigned EIGHTHS[] = {0, 0, 0, 1, 1, 4, 6, 8};
      eighths_ = EIGHTHS[random_.next() % 8];
      left_ = 1 + random_.next() % (eighths_ == 8 ? 32 : 128);
    }
    --left_;
    return random_.next() % 8 < eighths_;
  }

 private:
  Random random_;
  bool enabled_;
  unsigned eighths_ = 0;
  uint64_t left_ = 0;
};

// The input that has not been sent yet. It reads one frame ahead, so that a control word can come before its payload.
struct InputQueue {
  void refill() {
    while (!has_ended && (beats.empty() || (CONTROL_BYTES && control_words.empty()))) has_ended = !read_frame();
  }

  bool read_frame() {
    if (CONTROL_BYTES) {
      ControlWord word;
      if (std::fread(word.data(), word.size(), 1, stdin) != 1) return false;
      control_words.push_back(word);
    }
    for (InBeat beat; std::fread(beat.data(), beat.size(), 1, stdin) == 1;) {
      beats.push_back(beat);
      if (beat[0]) return true;
    }
    return false;
  }

  std::deque<ControlWord> control_words;
  std::deque<InBeat> beats;
  bool has_ended = false;
};

class Testbench {
 public:
  Testbench(VerilatedContext& context, const char* report, const char* waveform)
      : dut(&context), context_(context), report_(report) {
#if VM_TRACE
    if (waveform) {
      dut.trace(&trace_, 99);
      trace_.open(waveform);
    }
#else
    (void)waveform;
#endif
  }

  ~Testbench() { dut.final(); }

  void edge(bool level) {
    context_.time(10000 * cycle + 5000 * level);
    dut.aclk = level;
    dut.eval();
#if VM_TRACE
    if (trace_.isOpen()) trace_.dump(context_.time());
#endif
    cycle += level;
  }

  void drive(const InBeat& beat) {
    dut.s_axis_tlast = beat[0];
    const uint8_t* next = &beat[1];
#define FIELD(port, bytes) std::memcpy(&dut.port, next, bytes), next += (bytes);
    IN_FIELDS
#undef FIELD
  }

  OutBeat sample() const {
    OutBeat beat{dut.m_axis_tlast};
    uint8_t* next = &beat[1];
#define FIELD(port, bytes) std::memcpy(next, &dut.port, bytes), next += (bytes);
    OUT_FIELDS
#undef FIELD
    return beat;
  }

#if HAS_READY
  bool input_ready() const { return dut.s_axis_tready; }
  bool drive_sink_ready(bool ready) { return dut.m_axis_tready = ready; }
#else
  bool input_ready() const { return true; }
  bool drive_sink_ready(bool) { return true; }
#endif

#if CONTROL_BYTES
  // Without a word, the stream is idle and carries junk data.
  void drive_control(const ControlWord* word) {
    const uint64_t junk[2] = {~cycle, ~cycle};
    dut.s_axis_ctrl_tvalid = word != nullptr;
    std::memcpy(&dut.s_axis_ctrl_tdata, word ? static_cast<const void*>(word->data()) : junk, CONTROL_BYTES);
  }

  bool control_ready() const { return dut.s_axis_ctrl_tready; }
#else
  void drive_control(const ControlWord*) {}
  bool control_ready() const { return false; }
#endif

  // These two write the report, and give the exit code.
  int fail(const char* reason) const {
    return report("{\"fault\": \"cycle " + std::to_string(cycle) + ": " + reason + "\"}");
  }

  int pass(uint64_t latency, uint64_t first_to_last_frame) const {
    return report("{\"latency\": " + std::to_string(latency) +
                  ", \"first_to_last_frame\": " + std::to_string(first_to_last_frame) + "}");
  }

  Vdut dut;
  uint64_t cycle = 0;

 private:
  int report(const std::string& json) const {
    FILE* file = std::fopen(report_, "w");
    return !file || std::fputs(json.c_str(), file) < 0 || std::fclose(file) != 0;
  }

  VerilatedContext& context_;
  const char* report_;
#if VM_TRACE
  VerilatedVcdC trace_;
#endif
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  const uint64_t seed = std::strtoull(argv[1], nullptr, 10);
  const bool stalls = std::atoi(argv[2]) != 0;
  Stalls source_stalls(2 * seed, stalls), sink_stalls(2 * seed + 1, stalls), control_stalls(~seed, stalls);

  // Only output beats may go to the pipe, so anything else that is printed is redirected to standard error.
  FILE* const output = fdopen(dup(STDOUT_FILENO), "wb");
  if (!output || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) return 2;

  // Registers and memories start with random values, so that a missing reset shows.
  VerilatedContext context;
  context.randReset(2);
  context.randSeed(static_cast<int>(seed % 0x7ffffffe) + 1);
  context.traceEverOn(VM_TRACE);
  context.fatalOnError(false);
  Testbench testbench(context, argv[3], argc > 4 ? argv[4] : nullptr);
  Vdut& dut = testbench.dut;

  dut.aresetn = 0;
  dut.s_axis_tvalid = 0;
  testbench.drive_control(nullptr);
  testbench.drive_sink_ready(false);
  testbench.edge(false);
  testbench.edge(true);
  dut.aresetn = 1;

  // Latency is measured on an idle encoder, and a code table takes a few cycles to start after a reset.
  while (!stalls && testbench.cycle < DRAIN_CYCLES) {
    testbench.edge(false);
    testbench.edge(true);
  }

  InputQueue input;
  input.refill();
  InBeat in{};
  OutBeat stalled_beat{};
  bool input_valid = false, control_valid = false, was_stalled = false;
  uint64_t frames_in = 0, frames_out = 0, transfers_in = 0, beats_out = 0, idle = 0;
  uint64_t first_in = 0, first_out = 0, first_end = 0, last_end = 0;

  while (!input.beats.empty() || frames_out < frames_in || idle < DRAIN_CYCLES) {
    // An idle source keeps its last beat on the port.
    input_valid = !input.beats.empty() && (input_valid || !source_stalls.now());
    if (input_valid) in = input.beats.front();
    dut.s_axis_tvalid = input_valid;
    testbench.drive(in);
    control_valid = !input.control_words.empty() && (control_valid || !control_stalls.now());
    testbench.drive_control(control_valid ? &input.control_words.front() : nullptr);
    const bool sink_ready = testbench.drive_sink_ready(!sink_stalls.now());
    testbench.edge(false);

    if (context.gotError()) return testbench.fail("the RTL stopped the simulation, with $stop, $error or $fatal");
    if (context.gotFinish()) return testbench.fail("the RTL ended the simulation, with $finish");
    const OutBeat out = testbench.sample();
    if (was_stalled && (!dut.m_axis_tvalid || out != stalled_beat))
      return testbench.fail("the output changed while m_axis_tready was low");
    if (dut.frame_error) return testbench.fail("frame_error rose for a well-formed frame");
    was_stalled = dut.m_axis_tvalid && !sink_ready;
    stalled_beat = out;

    if (++idle > TIMEOUT_CYCLES) return testbench.fail("the encoder hangs");
    if (control_valid && testbench.control_ready()) {
      if (transfers_in++ == 0) first_in = testbench.cycle;
      control_valid = false;
      input.control_words.pop_front();
    }
    if (input_valid && testbench.input_ready()) {
      if (transfers_in++ == 0) first_in = testbench.cycle;
      frames_in += in[0];
      input_valid = false;
      idle = 0;
      input.beats.pop_front();
    }
    input.refill();
    if (dut.m_axis_tvalid && sink_ready) {
      if (input.beats.empty() && frames_out >= frames_in) return testbench.fail("a beat came after the last frame");
      if (beats_out++ == 0) first_out = testbench.cycle;
      if (out[0] && frames_out++ == 0) first_end = testbench.cycle;
      if (out[0]) last_end = testbench.cycle;
      idle = 0;
      std::fwrite(out.data(), out.size(), 1, output);
    }
    testbench.edge(true);
  }

  return testbench.pass(first_out - first_in, last_end - first_end);
}
