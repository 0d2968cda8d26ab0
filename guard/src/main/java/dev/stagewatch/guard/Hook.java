package dev.stagewatch.guard;

import java.util.regex.Pattern;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/** Rewrites methods to call a guard's static method. Each way gives null if no method fits. */
final class Hook {
  private static final String OBJECT = "Ljava/lang/Object;";

  private interface Rewriter {
    /** Gives `plain` itself to leave the method as it is. */
    MethodVisitor rewrite(MethodVisitor plain, boolean isStatic, String name, String descriptor);
  }

  private Hook() {}

  /** Passes the result through `around`. `withConf` adds a static method's second argument. */
  static byte[] around(byte[] code, String method, String guard, boolean withConf) {
    return rewrite(
        code,
        (plain, isStatic, name, descriptor) -> {
          if (!name.equals(method)) return plain;
          return new MethodVisitor(Opcodes.ASM9, plain) {
            @Override
            public void visitInsn(int opcode) {
              if (opcode == Opcodes.ARETURN) {
                if (withConf) plain.visitVarInsn(Opcodes.ALOAD, 1);
                callForResult(plain, guard, "around", withConf ? 2 : 1, descriptor);
              }
              plain.visitInsn(opcode);
            }
          };
        });
  }

  /** Calls `call` with the object and the method's name, before each such instance method. */
  static byte[] before(byte[] code, Pattern methods, String guard, String call) {
    return rewrite(
        code,
        (plain, isStatic, name, descriptor) -> {
          if (isStatic || !methods.matcher(name).matches()) return plain;
          return startingWith(
              plain,
              () -> {
                plain.visitVarInsn(Opcodes.ALOAD, 0);
                plain.visitLdcInsn(name);
                invoke(plain, guard, call, "(" + OBJECT + "Ljava/lang/String;)V");
              });
        });
  }

  /** Runs the guard's field HOOK before each such method, which may be one of the JDK's. */
  static byte[] announce(byte[] code, String method, String guard) {
    return rewrite(
        code,
        (plain, isStatic, name, descriptor) ->
            name.equals(method)
                ? startingWith(plain, () -> runHookField(plain, "dev.stagewatch.guard." + guard))
                : plain);
  }

  private static MethodVisitor startingWith(MethodVisitor plain, Runnable writePrelude) {
    return new MethodVisitor(Opcodes.ASM9, plain) {
      @Override
      public void visitCode() {
        plain.visitCode();
        writePrelude.run();
      }
    };
  }

  private static void runHookField(MethodVisitor method, String guard) {
    String loader = "java/lang/ClassLoader";
    String field = "java/lang/reflect/Field";
    String byName = "(Ljava/lang/String;)L";
    method.visitMethodInsn(
        Opcodes.INVOKESTATIC, loader, "getSystemClassLoader", "()L" + loader + ";", false);
    method.visitLdcInsn(guard);
    method.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, loader, "loadClass", byName + "java/lang/Class;", false);
    method.visitLdcInsn("HOOK");
    method.visitMethodInsn(
        Opcodes.INVOKEVIRTUAL, "java/lang/Class", "getField", byName + field + ";", false);
    method.visitInsn(Opcodes.ACONST_NULL);
    method.visitMethodInsn(Opcodes.INVOKEVIRTUAL, field, "get", "(" + OBJECT + ")" + OBJECT, false);
    method.visitMethodInsn(Opcodes.INVOKEINTERFACE, "java/lang/Runnable", "run", "()V", true);
  }

  /** Gives `instead` the arguments of an instance method, which must all be objects. */
  static byte[] instead(byte[] code, String method, int arguments, String guard) {
    return rewrite(
        code,
        (plain, isStatic, name, descriptor) -> {
          if (!name.equals(method)) return plain;
          if (Type.getArgumentTypes(descriptor).length != arguments) return plain;
          plain.visitCode();
          for (int slot = 1; slot <= arguments; slot++) plain.visitVarInsn(Opcodes.ALOAD, slot);
          callForResult(plain, guard, "instead", arguments, descriptor);
          plain.visitInsn(Opcodes.ARETURN);
          plain.visitMaxs(0, 0);
          plain.visitEnd();
          return null;
        });
  }

  private static void callForResult(
      MethodVisitor method, String guard, String call, int arguments, String descriptor) {
    StringBuilder types = new StringBuilder("(");
    for (int argument = 0; argument < arguments; argument++) types.append(OBJECT);
    invoke(method, guard, call, types + ")" + OBJECT);
    method.visitTypeInsn(Opcodes.CHECKCAST, Type.getReturnType(descriptor).getInternalName());
  }

  private static void invoke(MethodVisitor method, String guard, String call, String descriptor) {
    String owner = "dev/stagewatch/guard/" + guard;
    method.visitMethodInsn(Opcodes.INVOKESTATIC, owner, call, descriptor, false);
  }

  private static byte[] rewrite(byte[] code, Rewriter rewriter) {
    ClassReader reader = new ClassReader(code);
    ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
    boolean[] isChanged = {false};
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            MethodVisitor plain = super.visitMethod(access, name, descriptor, signature, thrown);
            boolean isStatic = (access & Opcodes.ACC_STATIC) != 0;
            MethodVisitor rewritten = rewriter.rewrite(plain, isStatic, name, descriptor);
            isChanged[0] |= rewritten != plain;
            return rewritten;
          }
        },
        0);
    return isChanged[0] ? writer.toByteArray() : null;
  }
}
