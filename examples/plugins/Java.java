// Java's BigInteger.modInverse as a backend that times itself. From the top of the repository:
//   rsalab check --backend java --plugin 'java=java examples/plugins/Java.java'

import java.math.BigInteger;
import java.util.Scanner;

public class Java {
    static BigInteger d;

    /** Sets d, and returns the time of one inversion. The work is doubled until it lasts `enough` nanoseconds. */
    static double invert(BigInteger e, BigInteger n, long enough) {
        for (int repeats = 1; ; repeats *= 2) {
            long start = System.nanoTime();
            for (int i = 0; i < repeats; i++) d = e.modInverse(n);
            long took = System.nanoTime() - start;
            if (took >= enough) return (double) took / repeats;
        }
    }

    public static void main(String[] arguments) {
        boolean timing = System.getenv("RSALAB_TIMING") != null;
        // Java compiles a method only after it has run for a while, so the first problem is a warm-up.
        long warmUp = timing ? 500_000_000 : 0;
        for (Scanner input = new Scanner(System.in); input.hasNext(); warmUp = 0) {
            BigInteger e = new BigInteger(input.next()), n = new BigInteger(input.next());
            try {
                if (warmUp > 0) invert(e, n, warmUp);
                double time = invert(e, n, timing ? 100_000 : 0);
                System.out.println(d + " ns=" + time);
            } catch (ArithmeticException noInverse) {
                System.out.println("none");
            }
        }
    }
}
