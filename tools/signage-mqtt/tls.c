// SPDX-License-Identifier: GPL-2.0-only OR MIT

#include <errno.h>
#include <string.h>

#include <openssl/err.h>
#include <openssl/x509v3.h>

#include "tls.h"

static struct tls *tls_of(const SSL *ssl)
{
	return SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl));
}

static const char *verify_advice(int error)
{
	switch (error) {
	case X509_V_ERR_HOSTNAME_MISMATCH:
	case X509_V_ERR_IP_ADDRESS_MISMATCH:
		return "call the broker by a name that its certificate has";
	case X509_V_ERR_CERT_NOT_YET_VALID:
	case X509_V_ERR_CERT_HAS_EXPIRED:
		return "check this player's clock, and the certificate's dates";
	default:
		return "set ca-file to the authority that signed it";
	}
}

static int note_verdict(int trusted, X509_STORE_CTX *store)
{
	const SSL *ssl = X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx());
	int error = X509_STORE_CTX_get_error(store);

	if (!trusted)
		sgn_fail(&tls_of(ssl)->failure, 0, "its certificate is not trusted (%s); %s",
			 X509_verify_cert_error_string(error), verify_advice(error));
	return trusted;
}

static void follow_handshake(const SSL *ssl, int where, int alert)
{
	struct tls *tls = tls_of(ssl);

	/* libmosquitto has put the address in the server name extension. */
	if (where & SSL_CB_HANDSHAKE_START)
		SSL_set_tlsext_host_name((SSL *)ssl, tls->server_name);
	if (BIO_number_written(SSL_get_wbio(ssl)))
		tls->reached = true;
	if (where == SSL_CB_READ_ALERT && alert >> 8 == SSL3_AL_FATAL)
		sgn_describe(&tls->failure, "it refused TLS (%s); check cert-file and key-file",
			     SSL_alert_desc_string_long(alert));
}

static int bad_file(const char *key, const char *path, struct sgn_problem *problem)
{
	unsigned long error = ERR_peek_error();

	if (ERR_GET_LIB(error) == ERR_LIB_SYS)
		sgn_describe(problem, "cannot read %s %s: %s", key, path,
			     strerror(ERR_GET_REASON(error)));
	else
		sgn_describe(problem,
			     "cannot use %s %s (%s); it must be PEM, and a key must match cert-file and have no passphrase",
			     key, path, ERR_reason_error_string(error) ?: "not understood");
	ERR_clear_error();
	return -EINVAL;
}

static int load_files(SSL_CTX *context, const struct config *config, struct sgn_problem *problem)
{
	/* Without a passphrase to try, OpenSSL would ask the terminal for one. */
	SSL_CTX_set_default_passwd_cb_userdata(context, "");
	ERR_clear_error();

	if (!config->ca_file)
		SSL_CTX_set_default_verify_paths(context);
	else if (!SSL_CTX_load_verify_locations(context, config->ca_file, NULL))
		return bad_file("ca-file", config->ca_file, problem);
	if (!config->cert_file)
		return 0;
	if (!SSL_CTX_use_certificate_chain_file(context, config->cert_file))
		return bad_file("cert-file", config->cert_file, problem);
	if (!SSL_CTX_use_PrivateKey_file(context, config->key_file, SSL_FILETYPE_PEM) ||
	    !SSL_CTX_check_private_key(context))
		return bad_file("key-file", config->key_file, problem);
	return 0;
}

int tls_open(struct tls *tls, const struct config *config, struct sgn_problem *problem)
{
	X509_VERIFY_PARAM *expected;

	*tls = (struct tls){ .context = SSL_CTX_new(TLS_client_method()) };
	if (!tls->context)
		return sgn_fail(problem, -EIO, "cannot set up TLS; check OpenSSL's configuration");

	SSL_CTX_set_app_data(tls->context, tls);
	SSL_CTX_set_verify(tls->context, SSL_VERIFY_PEER, note_verdict);
	SSL_CTX_set_info_callback(tls->context, follow_handshake);
	if (SSL_CTX_get_min_proto_version(tls->context) < TLS1_2_VERSION)
		SSL_CTX_set_min_proto_version(tls->context, TLS1_2_VERSION);

	expected = SSL_CTX_get0_param(tls->context);
	X509_VERIFY_PARAM_set_hostflags(expected, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
	if (!X509_VERIFY_PARAM_set1_ip_asc(expected, config->host)) {
		tls->server_name = config->host;
		if (!X509_VERIFY_PARAM_set1_host(expected, config->host, 0))
			return sgn_fail(problem, -EINVAL, "TLS cannot check the name %s",
					config->host);
	}
	return load_files(tls->context, config, problem);
}

void tls_close(struct tls *tls)
{
	SSL_CTX_free(tls->context);
	*tls = (struct tls){ 0 };
}
