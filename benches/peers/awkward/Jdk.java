// The awkward keys in Java's own providers.

import java.nio.file.*;
import java.security.*;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.*;
import java.util.*;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.spec.*;

public class Jdk {
    static void check(Path file, boolean signs, boolean isPkcs1, byte[] message, byte[] given) throws Exception {
        KeyFactory factory = KeyFactory.getInstance("RSA");
        byte[] der = Base64.getMimeDecoder().decode(Files.readString(file).replaceAll("-.*-", ""));
        var secret = (RSAPrivateCrtKey) factory.generatePrivate(new PKCS8EncodedKeySpec(der));
        PublicKey open = factory.generatePublic(new RSAPublicKeySpec(secret.getModulus(), secret.getPublicExponent()));
        if (signs) {
            Signature scheme = Signature.getInstance(isPkcs1 ? "SHA256withRSA" : "RSASSA-PSS");
            if (!isPkcs1) scheme.setParameter(new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
            scheme.initSign(secret);
            scheme.update(message);
            for (byte[] signature : List.of(given, scheme.sign())) {
                scheme.initVerify(open);
                scheme.update(message);
                if (!scheme.verify(signature)) throw new Exception("wrong result");
            }
            return;
        }
        Cipher scheme = Cipher.getInstance(isPkcs1 ? "RSA/ECB/PKCS1Padding" : "RSA/ECB/OAEPPadding");
        var oaep = isPkcs1 ? null : new OAEPParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, PSource.PSpecified.DEFAULT);
        scheme.init(Cipher.ENCRYPT_MODE, open, oaep);
        for (byte[] ciphertext : List.of(given, scheme.doFinal(message))) {
            scheme.init(Cipher.DECRYPT_MODE, secret, oaep);
            if (!Arrays.equals(scheme.doFinal(ciphertext), message)) throw new Exception("wrong result");
        }
    }

    public static void main(String[] arguments) throws Exception {
        Path folder = Path.of(arguments[0]);
        // Java has no JSON reader. Every value in the file is a plain string, and each vector has six.
        List<String> values = Pattern.compile(": \"(.*)\"").matcher(Files.readString(folder.resolve("vectors.json")))
            .results().map(match -> match.group(1)).toList();
        System.out.println("Java " + System.getProperty("java.version") + ", " + values.size() / 6 + " vectors");
        for (int i = 0; i < values.size(); i += 6) {
            List<String> it = values.subList(i, i + 6);
            try {
                byte[] message = HexFormat.of().parseHex(it.get(3)), given = HexFormat.of().parseHex(it.get(4));
                check(folder.resolve(it.get(0)), it.get(1).equals("sign"), it.get(2).equals("pkcs1"), message, given);
            } catch (Exception error) {
                System.out.println("  " + it.get(0) + ", " + it.get(1) + " " + it.get(2) + ": " + error);
            }
        }
    }
}
