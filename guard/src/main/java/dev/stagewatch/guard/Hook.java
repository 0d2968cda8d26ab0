package dev.stagewatch.guard;

import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/** Passes what one method returns through a guard's static {@code around}. */
final class Hook extends ClassVisitor {
  private static final String OBJECT = "Ljava/lang/Object;";

  private final String method;
  private final String guard;
  private final boolean withConf;
  private boolean found;

  private Hook(ClassWriter writer, String method, String guard, boolean withConf) {
    super(Opcodes.ASM9, writer);
    this.method = method;
    this.guard = "dev/stagewatch/guard/" + guard;
    this.withConf = withConf;
  }

  /** `withConf` also passes the second argument of the method, which must be static. */
  static byte[] insert(byte[] code, String method, String guard, boolean withConf) {
    ClassReader reader = new ClassReader(code);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    Hook hook = new Hook(writer, method, guard, withConf);
    reader.accept(hook, 0);
    if (!hook.found) throw new IllegalStateException("it has no method " + method);
    return writer.toByteArray();
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    MethodVisitor plain = super.visitMethod(access, name, descriptor, signature, exceptions);
    if (!name.equals(method)) return plain;
    found = true;
    return new MethodVisitor(Opcodes.ASM9, plain) {
      @Override
      public void visitInsn(int opcode) {
        if (opcode == Opcodes.ARETURN) {
          if (withConf) super.visitVarInsn(Opcodes.ALOAD, 1);
          String around = "(" + OBJECT + (withConf ? OBJECT : "") + ")" + OBJECT;
          super.visitMethodInsn(Opcodes.INVOKESTATIC, guard, "around", around, false);
          super.visitTypeInsn(Opcodes.CHECKCAST, Type.getReturnType(descriptor).getInternalName());
        }
        super.visitInsn(opcode);
      }
    };
  }
}
