package dev.stagewatch.guard;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Puts an executor, or a driver on YARN, behind the barriers that the runner puts a driver behind.
 * Spark has no setting for a command to start it with, so its JVM starts itself once more.
 */
final class Supervision {
  /** The file in which the barriers say what they refused. Whoever sets it has put them up. */
  private static final String NOTE = "STAGEWATCH_NOTE";

  private static final String RELAY = "STAGEWATCH_RELAY";
  private static final int POLL_MILLISECONDS = 250;

  private Supervision() {}

  /** It returns only in a JVM that may go on to run the job. */
  static void ensure(Arguments arguments) throws InterruptedException, URISyntaxException {
    String note = System.getenv(NOTE);
    if (note != null) {
      if (System.getenv(RELAY) != null) relayNotes(Paths.get(note));
      return;
    }
    try {
      Runtime.getRuntime().halt(runAgain(arguments));
    } catch (IOException error) {
      if (arguments.isUnguarded()) return;
      String what =
          "to run the job on a node where its code could reach any server, since it takes python3 "
              + "to stop that (" + error.getMessage() + "). To run it all the same, pass --unguarded";
      System.err.println(Trial.current().refusal(what).getMessage());
      Runtime.getRuntime().halt(1);
    }
  }

  private static int runAgain(Arguments arguments)
      throws IOException, InterruptedException, URISyntaxException {
    Path own = Files.createTempDirectory("stagewatch-");
    Path note = own.resolve("refused");
    List<String> command = new ArrayList<>();
    ProcessBuilder again = new ProcessBuilder(command).inheritIO();
    // A pod's disk goes with the pod, but a node of YARN stays.
    if (System.getenv("CONTAINER_ID") != null && !arguments.isUnguarded()) {
      command.addAll(barrier("read-only", containersFolders(arguments, own)));
      again.environment().put("TMPDIR", own.toString());
    }
    List<String> supervised = new ArrayList<>(arguments.forSupervisor());
    supervised.add("+relay");
    command.addAll(barrier("supervise", supervised));
    command.addAll(ownCommand());
    again.environment().put(NOTE, note.toString());
    again.environment().put(RELAY, "true");
    Process process = again.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(process)));
    int exitCode = process.waitFor();
    // A barrier that could not be put up has left a note, and no JVM to relay it.
    relay(note);
    own.toFile().delete();
    return exitCode;
  }

  private static List<String> containersFolders(Arguments arguments, Path own) {
    List<String> folders = new ArrayList<>(Arrays.asList("/dev", ".", own.toString()));
    for (String variable : Arrays.asList("LOCAL_DIRS", "LOG_DIRS")) {
      folders.addAll(Arrays.asList(System.getenv().getOrDefault(variable, ".").split(",")));
    }
    String scratch = arguments.scratch();
    if (scratch.startsWith("file:")) folders.add(scratch.substring("file:".length()));
    return folders;
  }

  private static List<String> barrier(String name, List<String> given) throws URISyntaxException {
    Path jar = Paths.get(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<String> words = new ArrayList<>(Arrays.asList("python3", "-I", "-S", jar.toString(), name));
    words.addAll(given);
    words.add("--");
    return words;
  }

  private static List<String> ownCommand() throws IOException {
    byte[] line = Files.readAllBytes(Paths.get("/proc/self/cmdline"));
    String encoding = System.getProperty("sun.jnu.encoding", ISO_8859_1.name());
    List<String> words = Arrays.asList(new String(line, Charset.forName(encoding)).split("\0", -1));
    return words.subList(0, words.size() - 1);
  }

  private static void stop(Process process) {
    process.destroy();
    try {
      process.waitFor();
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    }
  }

  /** Only this JVM has the settings and the tickets with which to reach scratch. */
  private static void relayNotes(Path note) {
    Runnable watch =
        () -> {
          try {
            for (; ; Thread.sleep(POLL_MILLISECONDS)) relay(note);
          } catch (IOException | InterruptedException error) {
            System.err.println("Stagewatch cannot relay its refusals: " + error);
          }
        };
    Thread thread = new Thread(watch, "stagewatch-relay");
    thread.setDaemon(true);
    thread.start();
  }

  private static void relay(Path note) throws IOException {
    if (!Files.exists(note)) return;
    Trial.current().refusal(new String(Files.readAllBytes(note), UTF_8));
    Files.delete(note);
  }
}
