package dev.stagewatch.guard;

import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;

/**
 * Lets a job only read an Iceberg catalog that is a service. A commit there would point the real
 * table into scratch. A Hadoop catalog is only files, which are guarded as any are.
 */
public final class GuardedCatalog extends ClassVisitor {
  private static final Pattern CHANGE =
      Pattern.compile(
          "commit(Transaction)?|create|(create|drop|purge|rename|register)(Table|View|Namespace)");

  private GuardedCatalog(ClassWriter writer) {
    super(Opcodes.ASM9, writer);
  }

  static byte[] insert(byte[] code) {
    ClassReader reader = new ClassReader(code);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    reader.accept(new GuardedCatalog(writer), 0);
    return writer.toByteArray();
  }

  public static void refuse(String method) {
    String message =
        "Stagewatch refused " + method + " in the job's Iceberg catalog, which it cannot undo. "
            + "Give the job a catalog of the type hadoop, and declare its table with --writes";
    throw new UncheckedIOException(Routes.refusal(message, new Configuration()));
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor plain = super.visitMethod(access, name, descriptor, signature, exceptions);
    boolean isOffered = (access & (Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC)) == Opcodes.ACC_PUBLIC;
    if (!isOffered || !CHANGE.matcher(name).matches()) return plain;
    return new MethodVisitor(Opcodes.ASM9, plain) {
      @Override
      public void visitCode() {
        super.visitCode();
        super.visitLdcInsn(name);
        String self = "dev/stagewatch/guard/GuardedCatalog";
        super.visitMethodInsn(Opcodes.INVOKESTATIC, self, "refuse", "(Ljava/lang/String;)V", false);
      }
    };
  }
}
