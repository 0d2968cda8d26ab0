package dev.stagewatch.guard;

import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.regex.Pattern;

/** Lets a job only read its Hive metastore. To drop a table there deletes its real files. */
public final class GuardedMetastore implements InvocationHandler {
  private static final Pattern CHANGE =
      Pattern.compile("(create|drop|alter|rename|load)(?!.*\\$).*|reset|runSqlHive");

  private final Object client;

  private GuardedMetastore(Object client) {
    this.client = client;
  }

  /** Spark's client is a trait that is private to it, so it is known here by reflection. */
  public static Object around(Object client) throws ReflectiveOperationException {
    String url = setting(client, "javax.jdo.option.ConnectionURL");
    String server =
        setting(client, "hive.metastore.uris")
            + setting(client, "hive.metastore.client.factory.class");
    if (server.isEmpty() && url.startsWith("jdbc:derby:memory:")) return client;
    ClassLoader loader = client.getClass().getClassLoader();
    Class<?> trait = loader.loadClass("org.apache.spark.sql.hive.client.HiveClient");
    return Proxy.newProxyInstance(
        trait.getClassLoader(), new Class<?>[] {trait}, new GuardedMetastore(client));
  }

  private static String setting(Object client, String key) throws ReflectiveOperationException {
    Method getConf = client.getClass().getMethod("getConf", String.class, String.class);
    return (String) getConf.invoke(client, key, "");
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (CHANGE.matcher(method.getName()).matches()) {
      throw new UncheckedIOException(
          Trial.current()
              .refusal(
                  method.getName() + " in the job's metastore, which it cannot undo. "
                      + "Have the job write to a path"));
    }
    try {
      return method.invoke(client, arguments);
    } catch (InvocationTargetException error) {
      throw error.getCause();
    }
  }
}
