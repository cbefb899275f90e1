// Drives a generated encoder under Verilator. It knows the handshake, and nothing of polar codes.
//
//   Vdut SEED STALLS REPORT [WAVEFORM]
//
// Input beats come on standard input, and output beats go to standard output. A beat is one byte
// for tlast, and then the bytes of each field of the stream, from the lowest. With a control stream, the
// eight bytes of its word come before each frame. REPORT gets JSON: the timing, or else the fault that ended
// the run. Whatever the RTL itself prints, as with $display, goes to standard error.
//
// shape.h defines IN_FIELDS and OUT_FIELDS, each a list of FIELD(port, bytes); HAS_READY, which is 0 for
// streams with no tready; HAS_CONTROL; and PATIENCE, the clocks with no transfer that count as a hang.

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

// Clocks after the last frame in which no further beat may appear.
constexpr uint64_t QUIET_CLOCKS = 64;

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

// One side's stalls: spells of random length, each with its own density, from none to solid.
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

// What is still to be sent. It reads a frame ahead, so that a control word can come before its payload.
struct Backlog {
  void refill() {
    while (!has_ended && (beats.empty() || (HAS_CONTROL && words.empty()))) has_ended = !read_frame();
  }

  bool read_frame() {
    if (HAS_CONTROL) {
      uint64_t word;
      if (std::fread(&word, sizeof word, 1, stdin) != 1) return false;
      words.push_back(word);
    }
    for (InBeat beat; std::fread(beat.data(), beat.size(), 1, stdin) == 1;) {
      beats.push_back(beat);
      if (beat[0]) return true;
    }
    return false;
  }

  std::deque<uint64_t> words;
  std::deque<InBeat> beats;
  bool has_ended = false;
};

class Bench {
 public:
  Bench(VerilatedContext& context, const char* report, const char* waveform)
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

  ~Bench() { dut.final(); }

  void edge(bool level) {
    context_.time(10000 * clock + 5000 * level);
    dut.aclk = level;
    dut.eval();
#if VM_TRACE
    if (trace_.isOpen()) trace_.dump(context_.time());
#endif
    clock += level;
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
  bool takes() const { return dut.s_axis_tready; }
  bool set_sink(bool ready) { return dut.m_axis_tready = ready; }
#else
  bool takes() const { return true; }
  bool set_sink(bool) { return true; }
#endif

#if HAS_CONTROL
  void drive_word(bool valid, uint64_t word) { dut.s_axis_ctrl_tvalid = valid, dut.s_axis_ctrl_tdata = word; }
  bool takes_word() const { return dut.s_axis_ctrl_tready; }
#else
  void drive_word(bool, uint64_t) {}
  bool takes_word() const { return false; }
#endif

  // These two write the report, and give the exit code.
  int fail(const char* reason) const {
    return report("{\"fault\": \"clock " + std::to_string(clock) + ": " + reason + "\"}");
  }

  int pass(uint64_t latency, uint64_t first_to_last_frame) const {
    return report("{\"latency\": " + std::to_string(latency) +
                  ", \"first_to_last_frame\": " + std::to_string(first_to_last_frame) + "}");
  }

  Vdut dut;
  uint64_t clock = 0;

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
  Stalls source_stalls(2 * seed, stalls), sink_stalls(2 * seed + 1, stalls), word_stalls(~seed, stalls);

  // The beats keep the pipe to themselves.
  FILE* const output = fdopen(dup(STDOUT_FILENO), "wb");
  if (!output || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) return 2;

  // Registers and memories start with random values, so that a missing reset shows.
  VerilatedContext context;
  context.randReset(2);
  context.randSeed(static_cast<int>(seed % 0x7ffffffe) + 1);
  context.traceEverOn(VM_TRACE);
  context.fatalOnError(false);
  Bench bench(context, argv[3], argc > 4 ? argv[4] : nullptr);
  Vdut& dut = bench.dut;

  dut.aresetn = 0;
  dut.s_axis_tvalid = 0;
  bench.drive_word(false, 0);
  bench.set_sink(false);
  bench.edge(false);
  bench.edge(true);
  dut.aresetn = 1;

  // The latency is that of an idle encoder, and a code table takes a few clocks to start after a reset.
  while (!stalls && bench.clock < QUIET_CLOCKS) {
    bench.edge(false);
    bench.edge(true);
  }

  Backlog backlog;
  backlog.refill();
  InBeat in{};
  OutBeat refused{};
  bool offered = false, word_offered = false, was_refused = false;
  uint64_t frames_in = 0, frames_out = 0, transfers_in = 0, beats_out = 0, idle = 0;
  uint64_t first_in = 0, first_out = 0, first_end = 0, last_end = 0;

  while (!backlog.beats.empty() || frames_out < frames_in || idle < QUIET_CLOCKS) {
    // An idle source keeps its last beat on the port, and an idle control stream has noise.
    offered = !backlog.beats.empty() && (offered || !source_stalls.now());
    if (offered) in = backlog.beats.front();
    dut.s_axis_tvalid = offered;
    bench.drive(in);
    word_offered = !backlog.words.empty() && (word_offered || !word_stalls.now());
    bench.drive_word(word_offered, word_offered ? backlog.words.front() : ~bench.clock);
    const bool sink_ready = bench.set_sink(!sink_stalls.now());
    bench.edge(false);

    if (context.gotError()) return bench.fail("the RTL stopped the simulation, with $stop, $error or $fatal");
    if (context.gotFinish()) return bench.fail("the RTL ended the simulation, with $finish");
    const OutBeat out = bench.sample();
    if (was_refused && (!dut.m_axis_tvalid || out != refused))
      return bench.fail("the output changed while m_axis_tready was low");
    if (dut.frame_error) return bench.fail("frame_error rose for a whole frame");
    was_refused = dut.m_axis_tvalid && !sink_ready;
    refused = out;

    if (++idle > PATIENCE) return bench.fail("the encoder hangs");
    if (word_offered && bench.takes_word()) {
      if (transfers_in++ == 0) first_in = bench.clock;
      word_offered = false;
      backlog.words.pop_front();
    }
    if (offered && bench.takes()) {
      if (transfers_in++ == 0) first_in = bench.clock;
      frames_in += in[0];
      offered = false;
      idle = 0;
      backlog.beats.pop_front();
    }
    backlog.refill();
    if (dut.m_axis_tvalid && sink_ready) {
      if (backlog.beats.empty() && frames_out >= frames_in) return bench.fail("a beat came after the last frame");
      if (beats_out++ == 0) first_out = bench.clock;
      if (out[0] && frames_out++ == 0) first_end = bench.clock;
      if (out[0]) last_end = bench.clock;
      idle = 0;
      std::fwrite(out.data(), out.size(), 1, output);
    }
    bench.edge(true);
  }

  return bench.pass(first_out - first_in, last_end - first_end);
}
